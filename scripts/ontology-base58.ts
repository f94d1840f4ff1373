// Takes the place of `base-58` in Ontology's script. That package states no licence, so it cannot be shipped.
import { base58 } from '@scure/base'

export const { encode, decode } = base58
