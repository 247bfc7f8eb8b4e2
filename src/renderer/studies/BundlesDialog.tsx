import type { JSX } from 'react'
import type { ImportPlan } from '../../core/model/import'
import { counted } from '../../core/words'
import { Dialog } from '../shell/Dialog'
import { fileName } from '../shell/fields'

interface Props {
  plan: ImportPlan
  onImport(): Promise<void>
}

export function BundlesDialog(props: Props): JSX.Element {
  const { bundles, skipped } = props.plan
  const what = bundles.length === 1 ? 'this bundle' : counted(bundles.length, 'bundle')
  return (
    <Dialog
      title={`Import ${what}`}
      submit={{ name: 'Import', isFirst: true, run: () => props.onImport() }}
    >
      {bundles.length === 1 ? (
        <strong className="clipped">{fileName(bundles[0])}</strong>
      ) : (
        <pre className="further-nights" tabIndex={0}>
          {bundles.map(fileName).join('\n')}
        </pre>
      )}
      <p>
        Stertor adds the nights and labels that the library lacks, and changes nothing that it has.
        A patient whom you have erased comes back, if a bundle holds their night.
      </p>
      <p className="muted">
        A bundle holds no video. To see the picture, drop the nights’ own files here afterwards.
        They are not analysed again.
      </p>
      {skipped.length > 0 && (
        <details>
          <summary>{counted(skipped.length, 'other file')} left out</summary>
          {skipped.map(({ path }) => (
            <p key={path} className="clipped" title={path}>
              {fileName(path)}
            </p>
          ))}
        </details>
      )}
    </Dialog>
  )
}
