import { buildExtension } from './extension.ts'
import { buildProviderPackage } from './provider-package.ts'

console.log(`Built dist/chrome (${await buildExtension()}).`)
await buildProviderPackage()
console.log('Built dist/provider and dist/cli.')
