import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { App } from './App.tsx'
import { restore, useStore } from './store.ts'
import './styles/base.css'
import './styles/controls.css'
import './styles/layout.css'
import './styles/screens.css'
import './styles/dapps.css'
import { painted } from './window.ts'
import { keepInTouch } from './worker.ts'

const root = document.getElementById('app')
async function start(): Promise<void> {
  await restore()
  // At once, where React would first give the browser a turn.
  if (root) flushSync(() => createRoot(root).render(<App />))
  // A worker that is starting would take the processor from the first paint.
  if (useStore.getState().snapshot) await painted()
  useStore.setState({ hasPainted: true })
  keepInTouch()
}

void start()
