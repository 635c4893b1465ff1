export const firstSchema = `
  create table secrets (
    name text primary key,
    value text not null
  );

  create table users (
    id uuid primary key default gen_random_uuid(),
    username text not null constraint username_is_free unique,
    email text not null,
    email_key text not null constraint email_is_free unique,
    password_hash text not null,
    bio text not null default '',
    image text not null default ''
  );

  create table follows (
    follower_id uuid constraint caller_exists references users on delete cascade,
    followee_id uuid constraint profile_exists references users on delete cascade,
    primary key (follower_id, followee_id),
    constraint followee_is_another check (follower_id <> followee_id)
  );
  create index on follows (followee_id);

  create table articles (
    id bigint primary key generated always as identity,
    author_id uuid not null constraint caller_exists references users on delete cascade,
    slug text not null unique,
    title text not null,
    description text not null,
    body text not null,
    created_at timestamptz not null default now(),
    updated_at timestamptz not null default now()
  );
  create index on articles (author_id, id);

  -- The C collation sorts by code point, and so the same on every server.
  create table article_tags (
    article_id bigint constraint article_exists references articles on delete cascade,
    tag text collate "C",
    primary key (article_id, tag)
  );
  create index on article_tags (tag, article_id);

  create table favorites (
    article_id bigint constraint article_exists references articles on delete cascade,
    user_id uuid constraint caller_exists references users on delete cascade,
    primary key (article_id, user_id)
  );
  create index on favorites (user_id, article_id);

  create table comments (
    id bigint primary key generated always as identity,
    article_id bigint not null constraint article_exists references articles on delete cascade,
    author_id uuid not null constraint caller_exists references users on delete cascade,
    body text not null,
    created_at timestamptz not null default now(),
    updated_at timestamptz not null default now()
  );
  create index on comments (article_id, id);
  create index on comments (author_id);
`;
