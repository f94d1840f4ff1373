/** Where `npm start` puts the sandbox when the port is free, and so what the test mode form suggests. */
export const USUAL_SANDBOX_PORT = 7420

export const USUAL_SANDBOX_URL = `http://127.0.0.1:${USUAL_SANDBOX_PORT}`
