// For a tool that measures any wallet and takes `onboard({ context })`: sets Gangway up on stand-in nodes.
import { register } from 'tsx/esm/api'

register({ tsconfig: false })
const { Nodes } = await import('./wallet/nodes.ts')
const { setUpScene } = await import('./wallet/scene.ts')

export async function onboard({ context }) {
  const nodes = new Nodes(0)
  context.once('close', () => nodes.stop())
  await setUpScene({ context }, nodes, { tokens: 0, accounts: 1 })
}
