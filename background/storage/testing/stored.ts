/** Every store of the database, as pairs of a key and its value. */
export async function storesOf(wallet) {
  const database = await wallet.database()
  const stores = {}
  for (const name of database.objectStoreNames) {
    const [keys, values] = [await database.getAllKeys(name), await database.getAll(name)]
    stores[name] = keys.map((key, index) => [key, values[index]])
  }
  database.close()
  return stores
}

/** What is on disk, without what the wallet reads from nodes by itself. */
export async function choicesOf(wallet) {
  const { records, setAside, sends, transfers } = await storesOf(wallet)
  const own = records.filter(([key]) => !key.startsWith('chart '))
  return { records: own, setAside, sends, transfers, local: [...wallet.local] }
}
