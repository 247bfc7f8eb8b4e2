// The loops that touch every sample of a night, in WebAssembly text, four floats at a time.
// `kernels.test.ts` holds each one's plain form. Addresses and `$end` count bytes.

const step = (address: string, bytes: number): string =>
  `(local.set ${address} (i32.add (local.get ${address}) (i32.const ${bytes})))`

const load = (address: string, offset = 0): string =>
  `(v128.load offset=${offset} (local.get ${address}))`

const squared = (local: string): string => `(f32x4.mul (local.get ${local}) (local.get ${local}))`

const lane = (local: string, index: number): string =>
  `(f32x4.extract_lane ${index} (local.get ${local}))`

const sumOfLanes = (local: string): string =>
  `(f32.add (f32.add ${lane(local, 0)} ${lane(local, 1)}) (f32.add ${lane(local, 2)} ${lane(local, 3)}))`

const SWAP_HALVES = '8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7'
const SWAP_PAIRS = '4 5 6 7 0 1 2 3 12 13 14 15 8 9 10 11'

/** Unlike `f32.min` and `f32.max`, this compiles to no branch. */
const withNeighbours = (operation: string, local: string, swap: string): string =>
  `(${operation} (local.get ${local}) (i8x16.shuffle ${swap} (local.get ${local}) (local.get ${local})))`

const repeatWhileBefore = (label: string, address: string, end: string): string =>
  `(br_if ${label} (i32.lt_u (local.get ${address}) (local.get ${end})))`

export const KERNELS = `(module
  (import "host" "memory" (memory 1))

  (func (export "multiply") (param $out i32) (param $end i32) (param $a i32) (param $b i32)
    (loop $four
      (v128.store (local.get $out) (f32x4.mul ${load('$a')} ${load('$b')}))
      ${step('$a', 16)} ${step('$b', 16)} ${step('$out', 16)}
      ${repeatWhileBefore('$four', '$out', '$end')}))

  (func (export "compareBins")
    (param $power i32) (param $end i32) (param $flux i32) (param $magnitudes i32) (param $bins i32)
    (local $low v128) (local $high v128) (local $now v128) (local $change v128)
    (loop $four
      (local.set $low ${load('$bins')})
      (local.set $high ${load('$bins', 16)})
      (local.set $low ${squared('$low')})
      (local.set $high ${squared('$high')})
      ;; The real parts, plus the imaginary parts.
      (local.set $now (f32x4.add
        (i8x16.shuffle 0 1 2 3 8 9 10 11 16 17 18 19 24 25 26 27 (local.get $low) (local.get $high))
        (i8x16.shuffle 4 5 6 7 12 13 14 15 20 21 22 23 28 29 30 31 (local.get $low) (local.get $high))))
      (v128.store (local.get $power) (local.get $now))
      (local.set $now (f32x4.sqrt (local.get $now)))
      (local.set $change (f32x4.sub (local.get $now) ${load('$magnitudes')}))
      (v128.store (local.get $magnitudes) (local.get $now))
      (v128.store (local.get $flux) ${squared('$change')})
      ${step('$bins', 32)} ${step('$magnitudes', 16)} ${step('$flux', 16)} ${step('$power', 16)}
      ${repeatWhileBefore('$four', '$power', '$end')}))

  (func (export "sumBands") (param $out i32) (param $end i32) (param $values i32) (param $edges i32)
    (local $at i32) (local $last i32) (local $sums v128) (local $sum f32)
    (loop $band
      (local.set $at (i32.add (local.get $values) (i32.shl (i32.load (local.get $edges)) (i32.const 2))))
      ${step('$edges', 4)}
      (local.set $last (i32.add (local.get $values) (i32.shl (i32.load (local.get $edges)) (i32.const 2))))
      (local.set $sums (v128.const f32x4 0 0 0 0))
      (loop $four
        (if (i32.le_u (i32.add (local.get $at) (i32.const 16)) (local.get $last))
          (then
            (local.set $sums (f32x4.add (local.get $sums) ${load('$at')}))
            ${step('$at', 16)}
            (br $four))))
      (local.set $sum ${sumOfLanes('$sums')})
      (loop $one
        (if (i32.lt_u (local.get $at) (local.get $last))
          (then
            (local.set $sum (f32.add (local.get $sum) (f32.load (local.get $at))))
            ${step('$at', 4)}
            (br $one))))
      (f32.store (local.get $out) (local.get $sum))
      ${step('$out', 4)}
      ${repeatWhileBefore('$band', '$out', '$end')}))

  (func (export "groupNorms") (param $out i32) (param $end i32) (param $values i32) (param $groupBytes i32)
    (local $last i32) (local $next v128) (local $sums v128)
    (loop $group
      (local.set $last (i32.add (local.get $values) (local.get $groupBytes)))
      (local.set $sums (v128.const f32x4 0 0 0 0))
      (loop $four
        (local.set $next ${load('$values')})
        (local.set $sums (f32x4.add (local.get $sums) ${squared('$next')}))
        ${step('$values', 16)}
        ${repeatWhileBefore('$four', '$values', '$last')})
      (f32.store (local.get $out) (f32.sqrt ${sumOfLanes('$sums')}))
      ${step('$out', 4)}
      ${repeatWhileBefore('$group', '$out', '$end')}))

  (func (export "groupExtremes") (param $out i32) (param $end i32) (param $values i32) (param $groupBytes i32)
    (local $last i32) (local $next v128) (local $low v128) (local $high v128)
    (loop $group
      (local.set $last (i32.add (local.get $values) (local.get $groupBytes)))
      (local.set $low (f32x4.splat (f32.const inf)))
      (local.set $high (f32x4.splat (f32.const -inf)))
      (loop $four
        ;; These keep their first operand where the second is NaN.
        (local.set $next ${load('$values')})
        (local.set $low (f32x4.pmin (local.get $low) (local.get $next)))
        (local.set $high (f32x4.pmax (local.get $high) (local.get $next)))
        ${step('$values', 16)}
        ${repeatWhileBefore('$four', '$values', '$last')})
      (local.set $low ${withNeighbours('f32x4.pmin', '$low', SWAP_HALVES)})
      (local.set $high ${withNeighbours('f32x4.pmax', '$high', SWAP_HALVES)})
      (f32.store (local.get $out)
        (f32x4.extract_lane 0 ${withNeighbours('f32x4.pmin', '$low', SWAP_PAIRS)}))
      (f32.store offset=4 (local.get $out)
        (f32x4.extract_lane 0 ${withNeighbours('f32x4.pmax', '$high', SWAP_PAIRS)}))
      ${step('$out', 8)}
      ${repeatWhileBefore('$group', '$out', '$end')})))`
