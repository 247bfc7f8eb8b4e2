import type { JSX } from 'react'
import { AgreementScreen } from './agreement/AgreementScreen'
import { DetailsScreen } from './details/DetailsScreen'
import { NightBar, SaveFailure } from './night/NightBar'
import { useNightIfOpen, type Screen } from './night/store'
import { SheetScreen } from './sheet/SheetScreen'
import { DialogHost } from './shell/Dialog'
import { JobBars } from './shell/JobBars'
import { MessageList } from './shell/MessageList'
import { DropZone } from './studies/DropZone'
import { StudiesScreen } from './studies/StudiesScreen'
import { SyncScreen } from './sync/SyncScreen'
import { Workbench } from './workbench/Workbench'

const SCREENS: Record<Screen, () => JSX.Element> = {
  workbench: Workbench,
  sheet: SheetScreen,
  sync: SyncScreen,
  agreement: AgreementScreen,
  details: DetailsScreen,
}

export function App(): JSX.Element {
  const screen = useNightIfOpen((night) => night?.screen)
  const studyId = useNightIfOpen((night) => night?.study.id)
  const NightScreen = screen && SCREENS[screen]
  return (
    <DropZone>
      {NightScreen ? (
        <>
          <NightBar />
          <NightScreen key={studyId} />
        </>
      ) : (
        <StudiesScreen />
      )}
      <SaveFailure />
      <JobBars />
      <MessageList />
      <DialogHost />
    </DropZone>
  )
}
