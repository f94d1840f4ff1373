// The protocol's schemas read JSON whose numbers have become text, so zod's own conversion would call every count
// and amount a string. This describes the JSON that is really sent.
import * as z from 'zod/mini'
import type { JsonObject } from '../../src/core/json.ts'
import { amount, assetId, count, signedAmount, symbol, time, webUrl } from '../protocol/fields.ts'

export type Schema = z.core.$ZodType

export interface Component {
  readonly schema: Schema
  readonly description: string
  /** For a shape of the full level: the basic shape that it extends. Amounts that it adds are strings. */
  readonly extends?: z.ZodMiniObject
  /** Fields that a provider must send, though the wallet does without them. */
  readonly alsoRequired?: readonly string[]
}

export const reference = (name: string): JsonObject => ({ $ref: `#/components/schemas/${name}` })

const DIGITS = String.raw`\d+(\.\d+)?([eE][+-]?\d+)?$`

export const AMOUNT_SCHEMAS: Readonly<Record<string, JsonObject>> = {
  Amount: {
    description: 'A number or a decimal string. Every digit counts, so do not read it as a float.',
    anyOf: [{ type: 'number', minimum: 0 }, reference('DecimalString')],
  },
  DecimalString: { type: 'string', pattern: `^${DIGITS}`, examples: ['0.02866012'] },
}

const BLOCKS = new Map<Schema, JsonObject>([
  [signedAmount, { anyOf: [{ type: 'number' }, { type: 'string', pattern: `^-?${DIGITS}` }] }],
  [count, { type: 'integer', minimum: 0, maximum: 999_999_999 }],
  [symbol, { type: 'string', minLength: 1, maxLength: 40 }],
  [time, { type: 'string', format: 'date-time' }],
  [webUrl, { type: 'string', format: 'uri', maxLength: 2000, description: 'https, or http on loopback.' }],
  [
    assetId,
    {
      type: 'string',
      description: 'CAIP-19, with hex in lower case.',
      pattern: '^[-a-z0-9]{3,8}:[-_a-zA-Z0-9]{1,32}/[-a-z0-9]{3,8}:[-.%a-zA-Z0-9]{1,128}$',
    },
  ],
])

/** Ids that providers also write as numbers. */
const NUMERIC_IDS = ['accountId', 'userId', 'chainId', 'requestId']

const definitionOf = (schema: Schema) => (schema as z.core.$ZodTypes)._zod.def

/** Looks through what only makes a value optional. `takesBlank` is true where null or "" stands for none. */
export function unwrap(schema: Schema, takesBlank = false): { inner: Schema; takesBlank: boolean } {
  const definition = definitionOf(schema)
  if (definition.type === 'optional' || definition.type === 'catch')
    return unwrap(definition.innerType, takesBlank)
  const isOmissible = definition.type === 'pipe' && definitionOf(definition.in).type === 'transform'
  return isOmissible ? unwrap(definition.out, true) : { inner: schema, takesBlank }
}

export const isRequired = (schema: Schema): boolean => !z.safeParse(schema, undefined).success

function convertedByZod(schema: Schema): JsonObject {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' })
  return converted as JsonObject
}

export class Describer {
  readonly #names: ReadonlyMap<Schema, string>

  constructor(components: Readonly<Record<string, Component>>) {
    this.#names = new Map(Object.entries(components).map(([name, { schema }]) => [schema, name]))
  }

  component({ schema, description, ...rules }: Component): JsonObject {
    return { description, ...this.#expand(schema, rules) }
  }

  /** A reference where the schema has a name. */
  value(schema: Schema, amountName = 'Amount'): JsonObject {
    const { inner } = unwrap(schema)
    const name = inner === amount ? amountName : this.#names.get(inner)
    return name ? reference(name) : this.#expand(inner, {})
  }

  #expand(schema: Schema, rules: Pick<Component, 'extends' | 'alsoRequired'>): JsonObject {
    const block = BLOCKS.get(schema)
    if (block) return block
    const definition = definitionOf(schema)
    switch (definition.type) {
      case 'object': {
        const fields = Object.entries(definition.shape)
        const required = fields
          .filter(([name, field]) => isRequired(field) || rules.alsoRequired?.includes(name))
          .map(([name]) => name)
        const properties = fields.map(([name, field]) => {
          const isAdded = rules.extends && !(name in rules.extends.shape)
          return [
            name,
            this.#field(name, field, required.includes(name), isAdded ? 'DecimalString' : 'Amount'),
          ]
        })
        return { type: 'object', properties: Object.fromEntries(properties), required }
      }
      case 'array':
        return { ...convertedByZod(schema), items: this.value(definition.element) }
      case 'union':
        return { oneOf: definition.options.map((option) => this.value(option)) }
      case 'nullable':
        return { anyOf: [this.value(definition.innerType), { type: 'null' }] }
      case 'string':
      case 'boolean':
      case 'enum':
      case 'literal':
        return convertedByZod(schema)
      default:
        throw new Error(`The OpenAPI generator cannot describe a schema of the type ${definition.type}.`)
    }
  }

  #field(name: string, schema: Schema, isNeeded: boolean, amountName: string): JsonObject {
    const value = this.value(schema, amountName)
    const written = NUMERIC_IDS.includes(name) ? { ...value, type: ['string', 'integer'] } : value
    return unwrap(schema).takesBlank && !isNeeded ? { anyOf: [written, { enum: [null, ''] }] } : written
  }
}
