import type { ChannelRole } from '../model/psg'
import { fold } from './fold'

/** From this rate up, a sound channel holds the sound itself, and not its vibration or level. */
export const MIN_MICROPHONE_RATE_HZ = 2000

/** Channels that a device derives from a signal, and that carry the signal's name. */
const DERIVED =
  /\b(rate|freq\w*|rr|phase|limit\w*|flat\w*|status|stat|qual\w*|imped\w*|leak|fuite|pleth\w*|pulse|b b|index|events?|off|ox stat)\b|flowlim/

/** An electrode may lie on the chest or the abdomen, and measures no breathing there. */
const ELECTRODE = /\be[ckeom]g\b/

const SOUND =
  /snor|schnarch|ronfl|russ|ronq|horla|\bmic(?!ro ?(ar|ev|sl|sw))|mikro|audio|sound|\bson\b|suono|sonido|\bses\b|trache|\bvolume audio/

/** The first that matches wins. */
const PATTERNS: [RegExp, ChannelRole][] = [
  [/\bs[ap] ?[o0] ?2|\bosat|\bsat\b|saturat|saturaz|saturac|sattigung|\boxygen/, 'spo2'],
  [SOUND, 'snore'],
  [
    /flow|fluss|\bflux|flujo|debit|\bakim|\bakis|nasal|nasen|nazal|therm|termi|cann?ul|canul|\bptaf|\bnaf\b|\bnew ?air|\bnpre|\bnas ?p/,
    'flow',
  ],
  [
    /\bthor|\btho\b|\btora|\btorak|chest|\babd|\baddom|effort|\brip\b|ribcage|\bbrust|bauch|gogus|\bkarin|poitrine|ventre|pecho|petto/,
    'effort',
  ],
]

/** What a channel measures, from the words that vendors use in six languages. */
export function guessRole(label: string, transducer: string, rateHz: number): ChannelRole | null {
  const name = fold(label)
  // Vendors run their words together, as in RespRate.
  const words = fold(label.replace(/(\p{Ll})(?=\p{Lu})/gu, '$1 '))
  if (DERIVED.test(name) || DERIVED.test(words) || ELECTRODE.test(name)) return null
  const match = (text: string): ChannelRole | undefined =>
    PATTERNS.find(([pattern]) => pattern.test(text))?.[1]
  // A label such as "Resp" names the body's system and leaves the sensor to the transducer field.
  const role =
    match(name) ?? match(words) ?? (/^resp/.test(name) ? (match(fold(transducer)) ?? 'flow') : null)
  return role === 'snore' && rateHz >= MIN_MICROPHONE_RATE_HZ ? 'microphone' : role
}
