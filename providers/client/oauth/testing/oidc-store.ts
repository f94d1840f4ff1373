type Payload = Record<string, unknown>

/** Storage for one `oidc-provider`. Its own is shared by the whole process, and cannot be reached by a test. */
export function createStore() {
  const models = new Map<string, Map<string, Payload>>()

  function rowsOf(model: string): Map<string, Payload> {
    const rows = models.get(model) ?? new Map<string, Payload>()
    models.set(model, rows)
    return rows
  }

  function adapter(model: string) {
    const rows = rowsOf(model)
    const findBy = (field: string) => async (value: string) =>
      [...rows.values()].find((row) => row[field] === value)
    return {
      upsert: async (id: string, payload: Payload) => void rows.set(id, payload),
      find: async (id: string) => rows.get(id),
      findByUid: findBy('uid'),
      findByUserCode: findBy('userCode'),
      consume: async (id: string) =>
        void Object.assign(rows.get(id) ?? {}, { consumed: Math.floor(Date.now() / 1000) }),
      destroy: async (id: string) => void rows.delete(id),
      async revokeByGrantId(grantId: string) {
        for (const [id, row] of rows) if (row.grantId === grantId) rows.delete(id)
      },
    }
  }

  function expire(...names: string[]): void {
    for (const name of names) for (const row of rowsOf(name).values()) row.exp = 1
  }

  return { adapter, expire }
}
