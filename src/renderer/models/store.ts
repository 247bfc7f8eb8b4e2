import { create } from 'zustand'
import type { Scheme } from '../../core/models/evaluation'
import type { Method } from '../../core/models/settings'
import type { LibraryModel } from '../../core/sets/trained'
import { ask } from '../shell/bridge'

export const METHOD_OPTIONS: [Method, string, string][] = [
  ['default', 'Stertor’s default', 'Made to hold on new patients and microphones.'],
  [
    'thesis',
    'The thesis’s method',
    'Karcı’s features, PCA, and a Gaussian mixture for each class.',
  ],
]

interface Models {
  models: LibraryModel[] | null
  shownId: string | null
  /** The one that stands beside it. */
  comparedId: string | null
  /** Null for the first that the model has. */
  scheme: Scheme | null
}

export const useModels = create<Models>(() => ({
  models: null,
  shownId: null,
  comparedId: null,
  scheme: null,
}))

export async function refreshModels(update: Partial<Models> = {}): Promise<void> {
  useModels.setState({ models: await ask('listModels'), ...update })
}
