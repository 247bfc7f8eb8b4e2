import fc from 'fast-check'

const TRAPS = '" \n \t ; , - . 0 -1 + 99999999 1e999 1e-99 \x14 \x15 \0 __proto__'.split(' ')

const fault = fc.record({
  at: fc.nat(),
  put: fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc.constantFrom(...TRAPS, '        ').map((text) => Buffer.from(text)),
  ),
  // Most faults overwrite, so that a file of fixed widths stays readable up to them.
  cut: fc.oneof({ weight: 4, arbitrary: fc.constant(null) }, fc.nat(3), fc.nat(2000)),
})

/** Runs `check` on seeded copies of `whole`, each with a few faults. */
export function forDamaged(whole, check, runs = 250) {
  const damaged = fc.array(fault, { minLength: 1, maxLength: 5 }).map((faults) =>
    faults.reduce((bytes, { at, put, cut }) => {
      const from = at % (bytes.length + 1)
      return Buffer.concat([
        bytes.subarray(0, from),
        put,
        bytes.subarray(from + (cut ?? put.length)),
      ])
    }, Buffer.from(whole)),
  )
  fc.assert(fc.property(damaged, check), { numRuns: Number(process.env.MUTATIONS ?? runs) })
}
