import { fileURLToPath } from 'node:url'
import { runSandbox } from './command.ts'

await runSandbox(process.argv.slice(2), {
  command: 'npm run sandbox --',
  extension: fileURLToPath(new URL('../dist/chrome', import.meta.url)),
  isCheckout: true,
})
