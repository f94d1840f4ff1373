// What `load.ts` bundles: the worker, and the lazy scripts that these journeys use.
import * as accounts from '../../background/accounts/feature.ts'
import * as assetsEvm from '../../background/assets/evm/index.ts'
import * as assets from '../../background/assets/feature.ts'
import * as chainEvm from '../../background/chains/evm/index.ts'
import * as history from '../../background/history/feature.ts'
import * as payments from '../../background/payments.ts'
import * as kdf from '../../background/vault/kdf.ts'
import * as providerApi from '../../providers/client/index.ts'
import * as binance from '../../providers/exchanges/binance/index.ts'
import * as catalogue from '../../providers/exchanges/catalogue.ts'
import * as coinbase from '../../providers/exchanges/coinbase/index.ts'
import * as kraken from '../../providers/exchanges/kraken/index.ts'

export { createWorker } from '../../background/worker.ts'

export const scripts = {
  ...{ accounts, assets, history, payments, kdf, catalogue, binance, coinbase, kraken },
  'assets-evm': assetsEvm,
  'chain-evm': chainEvm,
  'provider-api': providerApi,
}
