/** Names a transaction among all records. Case and prefix are dropped: providers write them as they please. */
export const claimOfHash = (hash: string): string => hash.trim().toLowerCase().replace(/^0x/, '')
