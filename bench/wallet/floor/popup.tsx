import { createRoot } from 'react-dom/client'

declare const chrome: { runtime: { sendMessage(message: string): Promise<string> } }

const root = document.getElementById('app')
void chrome.runtime
  .sendMessage('')
  .then((answer) => root && createRoot(root).render(<button type="button">{answer}</button>))
