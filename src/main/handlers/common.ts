import type { Library } from '../../library/store/library'

export type Handlers<Group> = {
  [Name in keyof Group]: Group[Name] extends (...args: infer Args) => infer Result
    ? (library: Library, ...args: Args) => Result | Promise<Result>
    : never
}
