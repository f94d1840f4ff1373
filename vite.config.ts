import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vite'

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url))

/** The extension's pages. `scripts/extension.ts` adds the worker and its lazy scripts. */
export default defineConfig({
  root: path('ui'),
  plugins: [
    {
      // An empty first frame would take the processor from the script. Vite drops the attribute from the source.
      name: 'block-rendering',
      transformIndexHtml: {
        order: 'post',
        handler: (html) => html.replace('type="module"', '$& blocking="render"'),
      },
    },
  ],
  build: {
    outDir: path('dist/chrome'),
    emptyOutDir: true,
    target: 'chrome123',
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    rolldownOptions: {
      checks: { bundlerTimings: false },
      input: [path('ui/popup.html'), path('ui/tab.html'), path('ui/approval.html'), path('ui/panel.html')],
    },
  },
})
