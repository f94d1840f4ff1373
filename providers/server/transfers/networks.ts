/** The decimal chain id of a CAIP-19 asset on an EVM chain. */
export const evmChainId = (asset: string): string | undefined => /^eip155:(0|[1-9]\d*)\//.exec(asset)?.[1]

export const networkOf = (asset: string): string => asset.slice(0, asset.indexOf('/'))
