import { buildExtension } from './extension.ts'

console.log(`Built dist/chrome (${await buildExtension()}).`)
