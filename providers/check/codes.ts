import { exec } from 'node:child_process'
import { createInterface } from 'node:readline'
import { Blocked } from './report.ts'

/** A challenge, with its text already fit to show. */
interface Question {
  readonly message: string
  readonly requestId: string
}

export type AskCode = (question: Question) => Promise<string>

interface Terminal {
  readonly input: NodeJS.ReadableStream & { readonly isTTY?: boolean }
  readonly output: NodeJS.WritableStream
}

const COMMAND_TIMEOUT_MS = 120_000

export function codeSource(command: string | undefined, directory: string, terminal?: Terminal): AskCode {
  return async (question) => {
    const code = command
      ? await fromCommand(command, directory, question)
      : await fromPrompt(terminal ?? { input: process.stdin, output: process.stderr }, question)
    if (code.trim() !== '') return code.trim()
    throw new Blocked(
      command ? '--code-command printed nothing.' : 'No code was entered.',
      'Supply the code that the provider has just sent.',
    )
  }
}

function fromCommand(command: string, cwd: string, { message, requestId }: Question): Promise<string> {
  const env = { ...process.env, GANGWAY_CHALLENGE_MESSAGE: message, GANGWAY_REQUEST_ID: requestId }
  return new Promise((resolve, reject) => {
    const child = exec(command, { cwd, env, timeout: COMMAND_TIMEOUT_MS }, (error, stdout) => {
      if (!error) return resolve(stdout)
      const how = error.killed ? 'did not finish in time' : `ended with ${error.code ?? error.signal}`
      reject(
        new Blocked(`--code-command ${how}.`, 'Run it by itself: it must print the code and exit with 0.'),
      )
    })
    child.stdin?.end()
  })
}

async function fromPrompt({ input, output }: Terminal, { message }: Question): Promise<string> {
  if (!input.isTTY) {
    throw new Blocked(
      'The provider asks for a code, and there is no terminal to ask in.',
      'Run in a terminal, or give --code-command.',
    )
  }
  output.write(`${message}\nAnswer: `)
  // The terminal keeps its own line editing, so Ctrl-C ends the run.
  const lines = createInterface({ input, terminal: false })
  const { value = '' } = await lines[Symbol.asyncIterator]().next()
  lines.close()
  return value
}
