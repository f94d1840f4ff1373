export { startBroker } from './broker.ts'
export { startOidc } from './oidc.ts'
export { startVenture } from './venture.ts'
