import { fold } from '../fold'
import type { TimeUnit } from './scoring'

/** What columns are called in six languages, for folded text. */
export const COLUMN_NAMES = {
  date: /\b(dat[ae]|\w*datum|fecha|tarihi?)\b/,
  start:
    /\b(start\w*|onset|begin\w*|from|anfang\w*|von|debut|inizio|inicio|comienzo|baslangic|baslama)\b/,
  time: /\b(time(stamp)?|clock|(uhr)?zeit|heure|temps|ora(rio)?|tempo|hora|tiempo|zamani?|saati?)\b/,
  end: /\b(end(e|time|zeit)?|stop\w*|offset|until|to|bis|fin|fine|final|bitis)\b/,
  duration: /\b(dur|duration|length|dauer|lange|duree|durata|duracion|sure(si)?)\b/,
  epoch: /^(epoch|epoche|epoque|epoca|epok)\b/,
  label:
    /\b(event(s|o|type|name)?|ereignis\w*|evenement|suceso|olay|label|class|annotation|description|type?|tipo|tur)\b/,
  stage: /\b(stag(e|ing)|\w*stadium|hypnogram\w*|stade|stadio|fase|estadio|etapa|evre(si)?)\b/,
  patient:
    /\b(patient\w*|paziente|paciente|hasta|subject|participant|id|mrn|(sur|first|last|vor|nach)?name|(pre)?nom|(cog)?nome|nombre|apellidos?|(soy)?adi?|isim|dob|birth\w*|geb\w*|naissance|nascita|nacimiento|dogum)\b/,
}

/** The unit that a header names, as in `Duration [ms]`. */
export function unitIn(header: string): TimeUnit {
  const words = fold(header)
  if (/\b(ms|msec|millis\w*|milis\w*)\b/.test(words)) return 'milliseconds'
  return /\b(min|mins|minut\w*|dk|dakika)\b/.test(words) ? 'minutes' : 'seconds'
}
