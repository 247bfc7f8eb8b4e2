/** Seeded random numbers (a 32-bit counter through an integer hash): the same on every machine. */
export class Random {
  private state: number

  /** Each `stream` of one seed is a sequence of its own. */
  constructor(seed: number, stream = 0) {
    this.state = scramble(scramble(seed | 0) ^ scramble(stream + 1))
  }

  /** From 0 up to, and not including, 1. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0
    return (scramble(this.state) >>> 0) / 2 ** 32
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next()
  }

  chance(probability: number): boolean {
    return this.next() < probability
  }

  /** Standard normal. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next())
  }

  /** White noise of unit power, much cheaper than `normal`. */
  noise(): number {
    return (this.next() - 0.5) * Math.sqrt(12)
  }
}

function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b)
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35)
  return bits ^ (bits >>> 16)
}
