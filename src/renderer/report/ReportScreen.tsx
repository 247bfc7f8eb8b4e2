import { useCallback, useLayoutEffect, useRef, type JSX } from 'react'
import { reportBody, reportDocument } from '../../core/report/pages'
import type { Report } from '../../core/report/report'
import { REPORT_STYLE } from '../../core/report/style'
import { seesAll } from '../night/actions'
import { saveNightAs } from '../night/exchange'
import { useNight } from '../night/store'
import { HeatMaps } from '../severity/HeatMaps'
import { ActionButton } from '../shell/ActionButton'
import type { ActionGroup } from '../shell/actions'
import { ask, runJob } from '../shell/bridge'
import { useAnswer } from '../shell/use-answer'
import './report.css'

function readReport(id: string): Promise<Report> {
  return runJob('Making the report', 'readReport', id)
}

function save(extension: 'pdf' | 'html'): Promise<void> {
  return saveNightAs('Save the report', `report.${extension}`, async (path, id) => {
    await ask('exportReport', path, reportDocument(await readReport(id)), extension)
    return 'the report'
  })
}

export const REPORT_ACTIONS: ActionGroup = {
  menu: 'File',
  title: 'Report',
  when: seesAll,
  actions: () => [
    { id: 'report-pdf', name: 'Save the report as PDF…', keys: ['Mod+P'], run: () => save('pdf') },
    { id: 'report-html', name: 'Save the report as HTML…', run: () => save('html') },
  ],
}

/** The very markup that is saved, in a shadow tree so that its style and the window's leave each other alone. */
function Pages({ report }: { report: Report }): JSX.Element {
  const host = useRef<HTMLDivElement>(null)
  useLayoutEffect(() => {
    const root = host.current?.shadowRoot ?? host.current?.attachShadow({ mode: 'open' })
    if (!root) return
    const style = new CSSStyleSheet()
    style.replaceSync(REPORT_STYLE)
    root.adoptedStyleSheets = [style]
    root.innerHTML = reportBody(report)
  }, [report])
  return <div ref={host} />
}

export function ReportScreen(): JSX.Element {
  const study = useNight((night) => night.study)
  const report = useAnswer(useCallback(() => readReport(study.id), [study]))
  return (
    <main className="report-screen">
      <div className="page" role="region" aria-label="The report" tabIndex={0}>
        {report && <Pages report={report} />}
      </div>
      <div className="report-side stack" tabIndex={0}>
        <div className="row">
          <ActionButton action="report-pdf" className="primary spacer">
            Save as PDF…
          </ActionButton>
          <ActionButton action="report-html" className="spacer">
            Save as HTML…
          </ActionButton>
        </div>
        <HeatMaps studyId={study.id} />
      </div>
    </main>
  )
}
