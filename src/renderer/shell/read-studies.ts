import type { StudySummary } from '../../core/model/study'
import { ask } from './bridge'

export async function readStudies(): Promise<StudySummary[]> {
  return JSON.parse(await ask('listStudies')) as StudySummary[]
}
