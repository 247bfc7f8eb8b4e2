import { expect, test } from 'vitest'
import { guessRole } from './channel-roles'

const LABELS = {
  flow: 'Flow.40ms|Airflow|NEW AIR|Flow Patient|PFlow|Cannula|Nasal Pressure|NasalP|Thermistor|PTAF|Resp oro-nasal|Druck Flow|Atemfluss|Débit|Flusso|Flujo|Hava akımı',
  effort:
    'THOR RES|ABDO RES|Effort THO|Chest|ribcage|RIP Sum|Resp chest|Bauch|Ventre|Torace|Addome|Tórax|Göğüs',
  snore:
    'Snore|SNORE_DR|Druck Snore|Schnarchen|Ronflement|Russamento|Ronquido|Horlama|Sound|Mic|Micro',
  spo2: 'SpO2|SaO2|SpO₂|SAO2|Sp02|O2 Sat|OSat|Saturation|Sättigung',
  none: 'EEG C3-M2|ECG chest|EMG abdominal|Resp Rate|RespRate.2s|RespEvent|FlowLim.2s|Flow Limitation|SnoreIndex|SpO2 B-B|OX stat|Pleth|RIP-Phase|Micro-arousal|Position|Crc16|Leak|',
}

test.each(Object.entries(LABELS))('vendors’ labels for %s', (role, labels) => {
  const wrong = labels.split('|').filter((label) => (guessRole(label, '', 100) ?? 'none') !== role)
  expect(wrong).toEqual([])
})

test('a sound channel that is fast enough to be heard is a microphone', () => {
  expect([500, 8000].map((rate) => guessRole('Tracheal', '', rate))).toEqual([
    'snore',
    'microphone',
  ])
})

test('the transducer settles a label that names no sensor', () => {
  expect(guessRole('Resp', 'Chest belt', 25)).toBe('effort')
})
