/** Firefox runs the worker's code in a hidden page. Chromium runs it in a service worker. */
export const IS_FIREFOX = typeof document !== 'undefined'

/** Chromium passes and stores values as JSON. Firefox clones them, which keeps a key whose value is undefined. */
export const asJson = <Value>(value: Value): Value =>
  IS_FIREFOX && value !== undefined ? JSON.parse(JSON.stringify(value)) : value
