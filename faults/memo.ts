const CAPACITY = 2000

/** For the pure and costly: the same few transactions are signed and verified in run after run. */
export function memo<Value>(): (key: string, make: () => Value) => Value {
  const kept = new Map<string, Value>()
  return (key, make) => {
    if (kept.size >= CAPACITY) kept.clear()
    const value = kept.get(key) ?? make()
    kept.set(key, value)
    return value
  }
}
