/** One of an exchange's accounts, by ccxt's name for its type. Without one, ccxt reads the spot account. */
interface CcxtAccount {
  readonly label: string
  readonly type?: string
}

export interface CcxtExchange {
  /** ccxt's id, which also names its chunk. */
  readonly id: string
  readonly name: string
  /** The only one that it may call. */
  readonly host: string
  /** What it needs beside a key and a secret. */
  readonly asks?: 'password' | 'uid'
  readonly accounts?: readonly CcxtAccount[]
}

const TRADING_AND_FUNDING = [{ label: 'Trading' }, { label: 'Funding', type: 'funding' }]

/**
 * Spot exchanges that sign with an API key, and whose balances ccxt can read without first loading every market.
 * `e2e/ccxt.spec.ts` runs each one's built chunk.
 */
export const CCXT_EXCHANGES: readonly CcxtExchange[] = [
  { id: 'backpack', name: 'Backpack', host: 'api.backpack.exchange' },
  { id: 'bequant', name: 'Bequant', host: 'api.bequant.io' },
  { id: 'bigone', name: 'BigONE', host: 'big.one' },
  { id: 'binanceus', name: 'Binance.US', host: 'api.binance.us' },
  { id: 'bingx', name: 'BingX', host: 'open-api.bingx.com' },
  { id: 'bitbank', name: 'bitbank', host: 'api.bitbank.cc' },
  { id: 'bitfinex', name: 'Bitfinex', host: 'api.bitfinex.com' },
  { id: 'bitflyer', name: 'bitFlyer', host: 'api.bitflyer.com' },
  { id: 'bitget', name: 'Bitget', host: 'api.bitget.com', asks: 'password' },
  { id: 'bitopro', name: 'BitoPro', host: 'api.bitopro.com' },
  { id: 'bitrue', name: 'Bitrue', host: 'www.bitrue.com' },
  { id: 'bitso', name: 'Bitso', host: 'bitso.com' },
  { id: 'bitstamp', name: 'Bitstamp', host: 'www.bitstamp.net' },
  { id: 'bitvavo', name: 'Bitvavo', host: 'api.bitvavo.com' },
  { id: 'btcmarkets', name: 'BTC Markets', host: 'api.btcmarkets.net' },
  { id: 'btcturk', name: 'BtcTurk', host: 'api.btcturk.com' },
  { id: 'btse', name: 'BTSE', host: 'api.btse.com' },
  { id: 'bybit', name: 'Bybit', host: 'api.bybit.com', accounts: TRADING_AND_FUNDING },
  { id: 'bybiteu', name: 'Bybit EU', host: 'api.bybit.eu', accounts: TRADING_AND_FUNDING },
  { id: 'cex', name: 'CEX.IO', host: 'trade.cex.io' },
  { id: 'coinbaseexchange', name: 'Coinbase Exchange', host: 'api.exchange.coinbase.com', asks: 'password' },
  { id: 'coinmate', name: 'Coinmate', host: 'coinmate.io', asks: 'uid' },
  { id: 'coinone', name: 'Coinone', host: 'api.coinone.co.kr' },
  { id: 'coinsph', name: 'Coins.ph', host: 'api.pro.coins.ph' },
  { id: 'coinspot', name: 'CoinSpot', host: 'www.coinspot.com.au' },
  { id: 'cryptocom', name: 'Crypto.com Exchange', host: 'api.crypto.com' },
  { id: 'deepcoin', name: 'Deepcoin', host: 'api.deepcoin.com', asks: 'password' },
  { id: 'digifinex', name: 'DigiFinex', host: 'openapi.digifinex.com' },
  { id: 'foxbit', name: 'Foxbit', host: 'api.foxbit.com.br' },
  { id: 'gate', name: 'Gate', host: 'api.gateio.ws' },
  { id: 'gateeu', name: 'Gate EU', host: 'api.gateeu.com' },
  { id: 'gemini', name: 'Gemini', host: 'api.gemini.com' },
  { id: 'hashkey', name: 'HashKey Global', host: 'api-glb.hashkey.com' },
  { id: 'hitbtc', name: 'HitBTC', host: 'api.hitbtc.com' },
  { id: 'htx', name: 'HTX', host: 'api.huobi.pro' },
  { id: 'independentreserve', name: 'Independent Reserve', host: 'api.independentreserve.com' },
  { id: 'indodax', name: 'Indodax', host: 'indodax.com' },
  { id: 'kucoin', name: 'KuCoin', host: 'api.kucoin.com', asks: 'password', accounts: TRADING_AND_FUNDING },
  { id: 'lbank', name: 'LBank', host: 'api.lbank.info' },
  { id: 'mexc', name: 'MEXC', host: 'api.mexc.com' },
  { id: 'myokx', name: 'OKX (EEA)', host: 'eea.okx.com', asks: 'password', accounts: TRADING_AND_FUNDING },
  { id: 'okx', name: 'OKX', host: 'www.okx.com', asks: 'password', accounts: TRADING_AND_FUNDING },
  { id: 'okxus', name: 'OKX (US)', host: 'us.okx.com', asks: 'password', accounts: TRADING_AND_FUNDING },
  { id: 'p2b', name: 'P2B', host: 'api.p2pb2b.com' },
  { id: 'poloniex', name: 'Poloniex', host: 'api.poloniex.com' },
  { id: 'tokocrypto', name: 'Tokocrypto', host: 'www.tokocrypto.com' },
  { id: 'toobit', name: 'Toobit', host: 'api.toobit.com' },
  { id: 'upbit', name: 'Upbit', host: 'api.upbit.com' },
  { id: 'weex', name: 'WEEX', host: 'api-spot.weex.com', asks: 'password' },
  { id: 'whitebit', name: 'WhiteBIT', host: 'whitebit.com' },
  { id: 'woo', name: 'WOO X', host: 'api.woox.io' },
  { id: 'xt', name: 'XT', host: 'sapi.xt.com' },
  { id: 'zaif', name: 'Zaif', host: 'api.zaif.jp' },
]
