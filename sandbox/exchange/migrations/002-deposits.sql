-- Coins stay where they were deposited, so what is due is the address's balance less what has been credited.
create table deposit_addresses (
  address text not null,
  currency text not null,
  user_id text not null references users,
  credited base_units not null default 0,
  primary key (address, currency)
);

-- One row, from the moment that the first address is given out.
create table deposit_scan (
  is_the_one boolean primary key default true check (is_the_one),
  next_block integer not null
);

insert into accounts (name, currency) values ('deposit-addresses', 'ETH'), ('deposit-addresses', 'USDC');
