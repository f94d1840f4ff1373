import { serve } from '@hono/node-server'
import { JsonRpcProvider, keccak256, parseEther, Wallet } from 'ethers'
import { createProvider, migrate, openDatabase, Refusal } from 'gangway-wallet/provider'

const { DATABASE_URL, RPC_URL, PRIVATE_KEY, PASSWORD, PORT = 8080 } = process.env
const node = new JsonRpcProvider(RPC_URL)
const wallet = new Wallet(PRIVATE_KEY)
const { chainId } = await node.getNetwork()
const eth = { sourceCurrencySymbol: 'ETH', destinationCurrencySymbol: 'ETH', precision: 18, networkFee: '0' }
const gas = { gasLimit: 100_000, maxFeePerGas: 50e9, maxPriorityFeePerGas: 1e9 }

const database = await openDatabase(DATABASE_URL)
await migrate(database, 'example', [
  `create table balances (user_id text primary key, eth numeric); insert into balances values ('demo', 2);
   create table outbox (id text primary key, nonce integer unique, bytes text, done boolean default false);
   create table nonces as select ${await node.getTransactionCount(wallet.address)} - 1 as last`,
])

const provider = await createProvider({
  name: 'Example Exchange',
  url: `http://127.0.0.1:${PORT}`,
  database,
  authenticate: ({ username, password }) =>
    username === 'demo' && password === PASSWORD ? 'demo' : undefined,
  async holdings(userId, { sql }) {
    const { rows } = await sql`select eth from balances where user_id = ${userId}`
    return rows.map((row) => ({ accountId: 'main', currencySymbol: 'ETH', amount: row.eth }))
  },
  routes: () => [{ ...eth, asset: `eip155:${chainId}/slip44:60`, minimum: '0.001' }],
  price({ sourceAmount, destinationAmount }) {
    const amount = sourceAmount ?? destinationAmount
    return { sourceAmount: amount, destinationAmount: amount }
  },
  // The debit, the signed bytes and the transfer's status commit together.
  async payOut({ id, userId, sourceAmount: amount, destinationAddress: to }, { sql }) {
    const debit = await sql`update balances set eth = eth - ${amount}
      where user_id = ${userId} and eth >= ${amount} returning eth`
    if (debit.rows.length === 0) throw new Refusal('insufficient_funds', 'You have too little ETH.')
    const [{ nonce }] = (await sql`update nonces set last = last + 1 returning last as nonce`).rows
    const bytes = await wallet.signTransaction({ ...gas, chainId, nonce, to, value: parseEther(amount) })
    await sql`insert into outbox values (${id}, ${nonce}, ${bytes})`
    return { status: 'processing' }
  },
  afterPayOut: broadcast,
})

// Safe to repeat: the same bytes cannot pay twice.
async function broadcast() {
  for (const { id, bytes } of (await database.sql`select * from outbox where not done order by nonce`).rows) {
    if (!(await node.getTransaction(keccak256(bytes)))) await node.broadcastTransaction(bytes)
    await provider.report(id, { status: 'sent', transactionHash: keccak256(bytes) })
    await database.sql`update outbox set done = true where id = ${id}`
  }
}

setInterval(() => broadcast().catch(console.error), 5000)
serve({ fetch: provider.fetch, hostname: '127.0.0.1', port: Number(PORT) }, () => console.log('Ready.'))
