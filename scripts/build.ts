import { build, prepareCommandLine } from './setup/prepare'

prepareCommandLine()
build()
