-- Money is a whole number of base units. A plain numeric(78) would round a fraction instead of refusing it.
create domain base_units as numeric check (scale(value) = 0);

create table users (
  id text primary key,
  username text not null unique,
  password_salt bytea not null,
  password_hash bytea not null,
  policy jsonb not null
);

-- Debits are positive. What a customer holds is owed by the exchange, so it is a credit: zero or below.
-- Only customers have a running balance: one for a house account would make all transfers queue for its row.
create table accounts (
  name text not null,
  currency text not null,
  balance base_units not null default 0,
  primary key (name, currency),
  constraint no_overdraft check (name not like 'customer:%' or balance <= 0)
);

create table journal_entries (
  id integer generated always as identity primary key,
  memo text not null,
  reverses integer unique references journal_entries,
  booked_at timestamptz not null default now()
);

create table postings (
  entry_id integer not null references journal_entries,
  account text not null,
  currency text not null,
  amount base_units not null check (amount <> 0),
  foreign key (account, currency) references accounts
);
create index on postings (entry_id);

-- The update locks the account's row, so concurrent debits meet no_overdraft one at a time.
create function apply_posting() returns trigger language plpgsql as $$
begin
  update accounts set balance = balance + new.amount where name = new.account and currency = new.currency;
  return null;
end $$;
create trigger apply_posting after insert on postings
  for each row when (new.account like 'customer:%') execute function apply_posting();

create function require_balance() returns trigger language plpgsql as $$
begin
  if (select sum(amount) from postings where entry_id = new.entry_id and currency = new.currency) <> 0 then
    raise exception 'Journal entry % does not balance in %', new.entry_id, new.currency;
  end if;
  return null;
end $$;
create constraint trigger require_balance after insert on postings
  deferrable initially deferred for each row execute function require_balance();

create function refuse_change() returns trigger language plpgsql as $$
begin
  raise exception 'The journal is append-only: book a reversal instead';
end $$;
create trigger append_only before update or delete or truncate on postings execute function refuse_change();
create trigger append_only before update or delete or truncate on journal_entries execute function refuse_change();

-- One row: every replica signs with this key, which holds only play money.
create table hot_wallet (
  is_the_one boolean primary key default true check (is_the_one),
  private_key text not null,
  usdc_address text not null,
  next_nonce integer not null
);

-- What a real exchange would send by email or push.
create table messages (
  id text primary key,
  position bigint generated always as identity unique,
  user_id text not null references users,
  challenge_id text not null,
  type text not null check (type in ('code', 'device', 'page')),
  purpose text not null,
  code text,
  sent_at timestamptz not null,
  expires_at timestamptz not null
);
create index on messages (user_id, position);
create index on messages (expires_at);

-- The outbox. Its id is the transfer's.
create table payouts (
  id text primary key,
  position bigint generated always as identity,
  user_id text not null references users,
  state text not null check (state in ('held', 'debited', 'signed', 'sent', 'paid', 'refunded', 'cancelled')),
  source text not null,
  source_amount base_units not null,
  destination text not null,
  destination_amount base_units not null,
  address text not null,
  debit_entry_id integer not null references journal_entries,
  nonce integer unique,
  hash text unique,
  bytes text
);
create index on payouts (user_id, position);
create index on payouts (state, position) where state in ('debited', 'signed', 'sent');
