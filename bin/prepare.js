// npm runs this when it installs from git, and also on each `npx stertor` in a checkout.
import { buildOnce } from './build.js'

buildOnce()
