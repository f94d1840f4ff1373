/** The kit's tables. Each has the prefix `gangway_`, so that they can share a database with the exchange's. */
export const MIGRATIONS = [
  `
  create table gangway_tokens (
    hash text primary key,
    user_id text not null,
    username text,
    -- Logged out. The row stays, since a token issued elsewhere is still good there.
    refused boolean not null default false,
    expires_at timestamptz not null
  );
  create index on gangway_tokens (user_id);
  create index on gangway_tokens (expires_at);

  create table gangway_rate_windows (
    subject text primary key,
    uses integer not null,
    ends_at timestamptz not null
  );
  create index on gangway_rate_windows (ends_at);

  create table gangway_quotes (
    id text primary key,
    user_id text not null,
    terms jsonb not null,
    used boolean not null default false,
    expires_at timestamptz not null
  );
  create index on gangway_quotes (expires_at);

  -- The challenges of one request form a series, whose id is that of its first challenge and of its transfer.
  create table gangway_challenges (
    id text primary key,
    -- The exchange's name for it. The id may collect a login's token, so it is the client's alone.
    handle text not null unique,
    series_id text not null,
    step integer not null,
    user_id text not null,
    call jsonb not null,
    request jsonb not null,
    types jsonb not null,
    prompt jsonb not null,
    answer_hash text,
    attempts_left integer not null check (attempts_left >= 0),
    wrong_answers integer not null default 0,
    state text not null check (state in ('waiting', 'approved', 'passed', 'ended')),
    expires_at timestamptz not null,
    unique (series_id, step)
  );
  create index on gangway_challenges (expires_at);
  create index on gangway_challenges (user_id, expires_at);

  create table gangway_transfers (
    id text primary key,
    position bigint generated always as identity,
    user_id text not null,
    key text,
    request jsonb not null,
    terms jsonb,
    status text not null
      check (status in ('waiting_for_user', 'processing', 'held', 'sent', 'failed', 'refunded', 'cancelled')),
    cancellable boolean not null default false,
    problem_code text,
    reason text,
    transaction_hash text,
    challenge jsonb,
    waits_until timestamptz,
    -- Set from the moment that the exchange may be asked to pay, until its answer is stored.
    resume_at timestamptz,
    interruptions integer not null default 0,
    created_at timestamptz not null,
    unique (user_id, key),
    check ((waits_until is not null) = (status = 'waiting_for_user')),
    check (resume_at is null or status = 'processing')
  );
  create index on gangway_transfers (user_id, position);
  create index on gangway_transfers (waits_until) where waits_until is not null;
  create index on gangway_transfers (resume_at) where resume_at is not null;
  `,
]
