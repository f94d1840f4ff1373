const isPage = (name: string): boolean => document.documentElement.classList.contains(name)

export const isPopup = (): boolean => isPage('popup')

/** Closing this window rejects the requests that it shows. */
export const isApprovalWindow = (): boolean => isPage('approval')

/** Tells the user that they need not wait, wherever that is so. */
export const mayClose = (note: string): string => (isApprovalWindow() ? '' : note)

/** Resolves once the first content is on screen. A hidden window paints nothing, so it does not wait. */
export const painted = (): Promise<unknown> =>
  new Promise((resolve) => {
    new PerformanceObserver(
      (seen) => seen.getEntriesByName('first-contentful-paint')[0] && resolve(undefined),
    ).observe({ type: 'paint', buffered: true })
    setTimeout(resolve, document.hidden ? 0 : 500)
  })
