import type { Json, JsonObject } from '../../src/core/json.ts'
import { DISCOVERY_PATH } from '../protocol/discovery.ts'
import { FULL_PATHS } from '../protocol/full.ts'
import { PROBLEM_STATUSES, type ProblemCode } from '../protocol/problems.ts'
import { COMPONENTS } from './components.ts'
import { AMOUNT_SCHEMAS, Describer, isRequired, reference } from './json-schema.ts'
import { OPERATIONS, type Operation } from './operations.ts'

const describer = new Describer(COMPONENTS)

const anyOf = (names: readonly string[]): JsonObject =>
  names.length === 1 && names[0] ? reference(names[0]) : { anyOf: names.map(reference) }

const asJson = (schema: JsonObject): JsonObject => ({ 'application/json': { schema } })

const PROBLEM_CONTENT = { 'application/problem+json': { schema: reference('Problem') } }

const RESPONSES = {
  RateLimited: {
    description: '`rate_limited`',
    headers: {
      'Retry-After': { required: true, description: 'Seconds to wait.', schema: { type: 'integer' } },
    },
    content: PROBLEM_CONTENT,
  },
  Error: {
    description:
      'Any other problem. A basic provider may refuse with any 4xx and any body, or with `error` in a 200.',
    content: PROBLEM_CONTENT,
  },
}

/** The wallet makes these calls with no user at hand. */
const NEVER_CHALLENGED: readonly string[] = [
  DISCOVERY_PATH,
  FULL_PATHS.transferById,
  FULL_PATHS.transferByKey,
  FULL_PATHS.cancel,
  FULL_PATHS.me,
  FULL_PATHS.logout,
]

function responses({ method, path, results, security, problems = [] }: Operation): JsonObject {
  if (path === DISCOVERY_PATH) {
    return {
      200: { description: 'The document.', content: asJson(anyOf(results)) },
      404: { description: 'There is none: the provider is at the basic level.' },
    }
  }
  const codes: ProblemCode[] = [...problems]
  if (!security) codes.push('invalid_token')
  const challenges = NEVER_CHALLENGED.includes(path) ? [] : ['Challenge', 'FullChallenge']
  if (method === 'post' && challenges.length > 0) codes.push('challenge_ended')
  const refusals = codes.map((code) => {
    const status = PROBLEM_STATUSES[code]
    const sharing = codes.filter((other) => PROBLEM_STATUSES[other] === status).map((other) => `\`${other}\``)
    return [status, { description: sharing.join(', '), content: PROBLEM_CONTENT }]
  })
  return {
    ...(results.length > 0
      ? {
          200: {
            description: challenges.length > 0 ? 'The result, or a challenge.' : 'The result.',
            content: asJson(anyOf([...results, ...challenges])),
          },
        }
      : { 204: { description: 'Done.' } }),
    ...Object.fromEntries(refusals),
    429: { $ref: '#/components/responses/RateLimited' },
    default: { $ref: '#/components/responses/Error' },
  }
}

function describeOperation(operation: Operation): JsonObject {
  const { operationId, summary, level, method, security, body } = operation
  const parameters = Object.entries(operation.parameters ?? {}).flatMap(([place, { shape }]) =>
    Object.entries(shape).map(([name, field]) => ({
      name,
      in: place,
      required: isRequired(field),
      schema: describer.value(field, 'DecimalString'),
    })),
  )
  const content = asJson(anyOf([...(body ? [body] : []), 'ChallengeAnswer']))
  return {
    operationId,
    summary,
    tags: [level],
    ...(security && { security: security === 'none' ? [] : [{ password: [] }] }),
    ...(parameters.length > 0 && { parameters }),
    ...(method === 'post' && { requestBody: { required: body !== undefined, content } }),
    responses: responses(operation),
  }
}

/** A challenge is answered by POST, so a path that is only read takes one too. */
function answerOperations(): Operation[] {
  const takesPost = (path: string): boolean =>
    OPERATIONS.some((other) => other.path === path && other.method === 'post')
  return OPERATIONS.filter(({ path }) => !NEVER_CHALLENGED.includes(path) && !takesPost(path)).map(
    (read) => ({
      ...read,
      operationId: `${read.operationId}Answer`,
      method: 'post',
      summary: 'Answer a challenge to the GET. Needed only where the provider asks one',
      parameters: read.parameters?.path && { path: read.parameters.path },
    }),
  )
}

export function openApiDocument(): JsonObject {
  const paths: Record<string, Record<string, Json>> = {}
  for (const operation of [...OPERATIONS, ...answerOperations()]) {
    paths[operation.path] = { ...paths[operation.path], [operation.method]: describeOperation(operation) }
  }
  const schemas = Object.entries(COMPONENTS).map(([name, component]) => [
    name,
    describer.component(component),
  ])
  return {
    openapi: '3.1.0',
    info: {
      title: 'Gangway provider API',
      version: '1',
      description:
        'Generated from providers/protocol by `npm run openapi`. The rules are in docs/provider-api.md.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    tags: [
      { name: 'basic', description: 'Served at both levels. The estimate is optional at the basic level.' },
      { name: 'full', description: 'Added by the full level.' },
    ],
    security: [{ token: [] }],
    paths,
    components: {
      securitySchemes: {
        token: {
          type: 'http',
          scheme: 'bearer',
          description: 'A basic provider may take the scheme `JWT` instead.',
        },
        password: { type: 'http', scheme: 'basic' },
      },
      responses: RESPONSES,
      schemas: { ...AMOUNT_SCHEMAS, ...Object.fromEntries(schemas) },
    },
  }
}
