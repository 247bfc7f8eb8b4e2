import { Fragment, useEffect, type JSX } from 'react'
import { AgreementScreen } from './agreement/AgreementScreen'
import { CohortScreen } from './cohort/CohortScreen'
import { DetailsScreen } from './details/DetailsScreen'
import { LibraryBar } from './LibraryBar'
import { ModelsScreen } from './models/ModelsScreen'
import { NightBar, SaveFailure } from './night/NightBar'
import { useNightIfOpen, type Screen } from './night/store'
import { ReportScreen } from './report/ReportScreen'
import { SetsScreen } from './sets/SetsScreen'
import { SeverityScreen } from './severity/SeverityScreen'
import { SheetScreen } from './sheet/SheetScreen'
import { DialogHost } from './shell/Dialog'
import { JobBars } from './shell/JobBars'
import { MessageList } from './shell/MessageList'
import { attempt } from './shell/messages'
import { useShownSection, type Section } from './shell/sections'
import { finishErasure } from './storage/erasing'
import { StorageScreen } from './storage/StorageScreen'
import { DropZone } from './studies/DropZone'
import { StudiesScreen } from './studies/StudiesScreen'
import { SyncScreen } from './sync/SyncScreen'
import { Workbench } from './workbench/Workbench'

const SCREENS: Record<Screen, JSX.Element> = {
  workbench: <Workbench />,
  sheet: <SheetScreen />,
  sync: <SyncScreen />,
  agreement: <AgreementScreen />,
  report: <ReportScreen />,
  details: <DetailsScreen />,
}

const SECTIONS: Record<Section, JSX.Element> = {
  studies: <StudiesScreen />,
  sets: <SetsScreen />,
  models: <ModelsScreen />,
  cohort: <CohortScreen />,
  severity: <SeverityScreen />,
  storage: <StorageScreen />,
}

export function App(): JSX.Element {
  const screen = useNightIfOpen((night) => night?.screen)
  const studyId = useNightIfOpen((night) => night?.study.id)
  const section = useShownSection()
  useEffect(() => attempt(finishErasure()), [])
  return (
    <DropZone>
      {screen ? (
        <>
          <NightBar />
          <Fragment key={studyId}>{SCREENS[screen]}</Fragment>
        </>
      ) : (
        <>
          <LibraryBar />
          {SECTIONS[section]}
        </>
      )}
      <SaveFailure />
      <JobBars />
      <MessageList />
      <DialogHost />
    </DropZone>
  )
}
