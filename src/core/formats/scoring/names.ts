import type { EventType, Stage } from '../../model/psg'
import { fold } from '../fold'
import type { Meaning } from './scoring'

// All patterns are for folded text, in English, German, French, Italian, Spanish and Turkish.

const STAGE_WORD =
  /\b(sleep|stages?|schlaf(stadium|phase)?|stadium|stade|sommeil|stadio|sonno|fase|estadio|etapa|sueno|evre(si)?|uyku(su)?|de|del|di|du)\b/g

/** What is left of a stage's name without the words above. */
const STAGES: [RegExp, Stage][] = [
  [
    /^(w|wk|s ?0|n ?0|a?wake(fulness)?|wach(zustand)?|eveil|veille|s?veglia|vigilia|despierto|uyanik(lik)?)$/,
    'W',
  ],
  [/^(n|s|n ?rem|non ?rem) ?(1|i)$/, 'N1'],
  [/^(n|s|n ?rem|non ?rem) ?(2|ii)$/, 'N2'],
  [/^((n|s|n ?rem|non ?rem) ?(3|4|3 4|iii|iv)|sws|slow wave|tiefschlaf)$/, 'N3'],
  [/^(r|rem|rem ?schlaf|mor|paradox(al|ale|ico)|paradoss(o|ale))$/, 'REM'],
  [
    /^(mt|movement time|un ?(scored|staged)|not? scored|(un|nicht )bewertet|non (score|cote|classificato|valutato)|sin (clasificar|puntuar)|skorlanmamis)$/,
    'unscored',
  ],
]

/** In a list of stages these are epochs without one. Elsewhere they are events. */
const NO_STAGE =
  /^(|a|u|m|n a|none|unknown|unsure|indeterminate|active|arte?i?fa[ck]t+o?|movement|bewegung|mouvement|movimi?ento|hareket)$/

const APNEA = /apn(ea|ee|oe|e\b|esi\b)/
const OBSTRUCTIVE = /\b(ob?stru|obs\b|tikayici|o$)/
const CENTRAL = /\b([czs][ea]ntr|cent?\b|merkezi|c$)/
const MIXED = /\b(mix|mist|miks|gemischt|karma|karisik|m$)/

/** The first that matches wins, so a name that only mentions an apnea comes before the apneas. */
const EVENTS: [RegExp, EventType][] = [
  // Stertor's own classes name sounds, and not the events that they lie near.
  [
    /\b(post|intra|pre) ?(apn|hypo)|^hypopnea .*\b(proposal|unsure)\b|^(other|recovery|breath)\b/,
    'other',
  ],
  [/art[ei]fa[ck]?t|\brera\b|effort related|^(no|non|not|kein\w*|sans|sin) /, 'other'],
  [
    /arousal|micro ?(r?eveil|risvegli|despert)|weckreaktion|^(risveglio|despertar)|uyanma/,
    'arousal',
  ],
  [/(hy|h?i)popn|^(hyp|[ocm]h)\b|^h( (ob?stru|[czs][ea]ntr|mi[xs])|$)/, 'hypopnea'],
  [/^(oa|osa|ao|obstructive)$/, 'obstructive_apnea'],
  [/^(ca|csa|za|ac|central)$/, 'central_apnea'],
  [/^(ma|msa|ga|am|mixed)$/, 'mixed_apnea'],
  [new RegExp(`${APNEA.source}|^a (ob?stru|[czs][ea]ntr|mi[xs]|gemischt)`), 'apnea'],
  [/desat|entsattigung|(spo2|sao2|o2) (drop|abfall)/, 'desaturation'],
  [/snor|schnarch|ronfl|russa|ronqui|horla/, 'snore'],
  [
    /^(m?cap a\d|p?lms?|mj|pb|cs|dos|gain|ptt)\b|cheyne|periodic|limit|paradox|^(fase|phase)\b|cardia|kardie|long rr|puls|\b(limb|leg|body|bein\w*|jambes?)\b|movement|bewegung|mouvement|movimi?ento|hareket/,
    'other',
  ],
  [
    /positi?on|posizione|posicion|pozisyon|^(supine|prone|left|right|upright|ventre|gauche|droite|debout|rucken|bauch|links|rechts)$|^(lights?|licht|recording|channel)\b|notification|avertissement|warning|analys|calibr/,
    'other',
  ],
]

const ALL_STAGES: readonly Meaning[] = STAGES.map(([, stage]) => stage)

export function isStage(meaning: Meaning): meaning is Stage {
  return ALL_STAGES.includes(meaning)
}

/** `ObstructiveApnea` is two words. */
function wordsOf(name: string): string {
  return fold(name.replace(/(\p{Ll}{2})(\p{Lu})/gu, '$1 $2'))
}

function withoutStageWords(words: string): string {
  return words
    .replace(/\b(stage|stade|evre)(?=\d)/, '$1 ')
    .replace(STAGE_WORD, '')
    .replace(/ +/g, ' ')
    .trim()
}

function stageIn(words: string): Stage | null {
  const rest = withoutStageWords(words)
  const saysStage = rest !== words
  if (saysStage && /^(|unknown)$/.test(rest) && /stag|stad|evre/.test(words)) return 'unscored'
  // A bare digit is a code, and codes differ between makers.
  const name = saysStage && /^(\d|i+|iv)$/.test(rest) ? `s${rest}` : rest
  return STAGES.find(([pattern]) => pattern.test(name))?.[1] ?? null
}

function eventIn(words: string): EventType | null {
  // "Hypopnea with arousal" is a hypopnea.
  const [head] = words.split(/ (?:with|without|w|mit|ohne|avec|sans|con|senza|sin) /)
  const type = EVENTS.find(([pattern]) => pattern.test(head))?.[1] ?? null
  if (type !== 'apnea') return type
  if (MIXED.test(head)) return 'mixed_apnea'
  if (OBSTRUCTIVE.test(head)) return 'obstructive_apnea'
  return CENTRAL.test(head) ? 'central_apnea' : 'apnea'
}

/** Null where the name is unknown. `other` is known, and of no concern to Stertor. */
export function builtInMeaning(name: string): Meaning | null {
  const words = wordsOf(name)
  return stageIn(words) ?? eventIn(words)
}

/** For a name that stands in a list of stages. */
export function stageNamed(name: string): Stage | null {
  const words = wordsOf(name)
  return stageIn(words) ?? (NO_STAGE.test(words) ? 'unscored' : null)
}
