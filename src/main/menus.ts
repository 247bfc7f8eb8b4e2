import { Menu, type MenuItemConstructorOptions } from 'electron'
import type { MenuModel } from '../preload/bridge'

const IS_MAC = process.platform === 'darwin'

/** macOS would take a menu's keys away from the page, even while the user types a note. */
function shownKeys(keys: string | null): Partial<MenuItemConstructorOptions> {
  if (keys === null || IS_MAC) return {}
  const accelerator = keys
    .replace('Mod', 'Ctrl')
    .replace('Arrow', '')
    .replace(/(^|\+)\+$/, '$1Plus')
  return { accelerator, registerAccelerator: false }
}

/** The menus come from the window's registry of actions, which also handles their keys. */
export function setMenus(menus: readonly MenuModel[], run: (action: string) => void): void {
  const own = menus.map(({ name, items }, index): MenuItemConstructorOptions => {
    const submenu = items.map((item): MenuItemConstructorOptions =>
      item === null
        ? { type: 'separator' }
        : {
            id: item.action,
            label: item.name.replaceAll('&', '&&'),
            ...shownKeys(item.keys),
            click: () => run(item.action),
          },
    )
    if (index === 0 && !IS_MAC) submenu.push({ type: 'separator' }, { role: 'quit' })
    if (name === 'Edit' && IS_MAC)
      submenu.push({ type: 'separator' }, { role: 'cut' }, { role: 'copy' }, { role: 'paste' })
    return { label: name, submenu }
  })
  Menu.setApplicationMenu(Menu.buildFromTemplate(IS_MAC ? [{ role: 'appMenu' }, ...own] : own))
}
