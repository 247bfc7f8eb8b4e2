// The renderer is not trusted: every call's arguments must fit these.
import { z } from 'zod'
import type { Desktop, Jobs, Queries } from '../../preload/bridge'
import { count, path, text, type Schemas } from './common'
import { ARCHIVE_JOBS, ARCHIVE_QUERIES } from './archive'
import { NIGHT_JOBS, NIGHT_QUERIES } from './nights'
import { RESEARCH_JOBS, RESEARCH_QUERIES } from './research'
import { STORAGE_JOBS, STORAGE_QUERIES } from './storage'
import { UPKEEP_JOBS, UPKEEP_QUERIES } from './upkeep'

export const QUERY_SCHEMAS: Schemas<Queries> = {
  ...ARCHIVE_QUERIES,
  ...NIGHT_QUERIES,
  ...RESEARCH_QUERIES,
  ...STORAGE_QUERIES,
  ...UPKEEP_QUERIES,
}

export const JOB_SCHEMAS: Schemas<Jobs> = {
  ...ARCHIVE_JOBS,
  ...NIGHT_JOBS,
  ...RESEARCH_JOBS,
  ...STORAGE_JOBS,
  ...UPKEEP_JOBS,
}

export const DESKTOP_SCHEMAS: Schemas<Desktop> = {
  choosePaths: z.tuple([text, z.enum(['file', 'files', 'folder'])]),
  chooseSavePath: z.tuple([text, text]),
  setMenus: z.tuple([
    z.array(
      z.object({
        name: text,
        items: z.array(z.object({ action: text, name: text, keys: text.nullable() }).nullable()),
      }),
    ),
  ]),
  exportReport: z.tuple([path, z.string(), z.enum(['pdf', 'html'])]),
  cancelJob: z.tuple([count]),
}
