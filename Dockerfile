# The reference exchange. This file has not been built here. See docs/sandbox.md.
#
#   docker build -t gangway-exchange .
#   docker run --init --network host -v gangway:/data gangway-exchange
FROM node:20-bookworm-slim
WORKDIR /app
RUN mkdir /data && chown node:node /app /data
USER node

COPY --chown=node:node package.json package-lock.json .npmrc ./
# anvil, solc and tsx are development dependencies.
RUN npm ci --ignore-scripts --include=dev --no-audit --no-fund && npm cache clean --force
COPY scripts/run.mjs scripts/
COPY src src
COPY providers providers
COPY sandbox sandbox
# Fills the compiler's cache, so that a new container need not load solc.
RUN node --import tsx --input-type=module -e "import { compileSolidity } from './sandbox/chain/solidity.ts'; compileSolidity(new URL('file:///app/sandbox/chain/TestUsdc.sol'))"

# It listens on loopback unless HOST says otherwise.
ENV DATA_DIR=/data PORT=8080 CHAIN_PORT=8545
VOLUME /data
EXPOSE 8080
CMD ["node", "scripts/run.mjs", "sandbox/serve.ts"]
