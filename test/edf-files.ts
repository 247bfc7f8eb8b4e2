// EDF and BDF files byte by byte, with the faults that Stertor's own writer never makes.

const FILE_WIDTHS = {
  patient: 80,
  recording: 80,
  date: 8,
  time: 8,
  headerBytes: 8,
  reserved: 44,
  count: 8,
  seconds: 8,
  signalCount: 4,
}
const SIGNAL_WIDTHS = {
  label: 16,
  transducer: 80,
  unit: 8,
  min: 8,
  max: 8,
  digitalMin: 8,
  digitalMax: 8,
  filters: 80,
  samples: 8,
  reserved: 32,
}

const LIST_BYTES = 120

function fields(widths, items) {
  return Object.entries(widths).flatMap(([name, width]) =>
    items.map(({ [name]: value = '' }) => {
      const field = Buffer.alloc(width, ' ')
      Buffer.from(Buffer.isBuffer(value) ? value : String(value)).copy(field)
      return field
    }),
  )
}

/**
 * A signal's `at` gives each sample's digital value, which is its physical value unless ranges are
 * given. `lists` are the annotation lists of each record, with | for 0x14 and ~ for 0x15.
 */
export function edfBytes({ signals = [], records = 3, lists = null, bdf = false, ...header }) {
  const width = bdf ? 3 : 2
  const limit = 2 ** (8 * width - 1)
  const family = bdf ? 'BDF' : 'EDF'
  const annotations = { label: `${family} Annotations`, samples: LIST_BYTES / width }
  const ranges = { min: -limit, max: limit - 1, digitalMin: -limit, digitalMax: limit - 1 }
  const all = [...signals, ...(lists ? [annotations] : [])].map((s) => ({ ...ranges, ...s }))
  const file = {
    date: '30.05.24',
    time: '22.41.07',
    headerBytes: 256 * (all.length + 1),
    reserved: lists ? `${family}+D` : '',
    count: lists?.length ?? records,
    seconds: 1,
    signalCount: all.length,
    ...header,
  }
  const data = Array.from({ length: lists?.length ?? records }, (_, record) => {
    const blocks = signals.map(({ samples, at = (i) => i }) => {
      const block = Buffer.alloc(samples * width)
      for (let i = 0; i < samples; i++) {
        block.writeIntLE(Math.round(at(record * samples + i)), i * width, width)
      }
      return block
    })
    if (!lists) return blocks
    const list = Buffer.alloc(LIST_BYTES)
    Buffer.from(lists[record])
      .map((byte) => ({ 0x7c: 0x14, 0x7e: 0x15 })[byte] ?? byte)
      .forEach((byte, i) => (list[i] = byte))
    return [...blocks, list]
  })
  return Buffer.concat([
    Buffer.from(bdf ? '\xffBIOSEMI' : '0       ', 'latin1'),
    ...fields(FILE_WIDTHS, [file]),
    ...fields(SIGNAL_WIDTHS, all),
    ...data.flat(),
  ])
}
