# Two replicas on one PostgreSQL. See docs/replicas.md.
x-replica: &replica
  build: .
  restart: unless-stopped
  # Longer than the broker waits for the requests and webhooks in flight.
  stop_grace_period: 45s
  depends_on:
    postgres:
      condition: service_healthy
  environment:
    PACT_BROKER_DATABASE_HOST: postgres
    PACT_BROKER_DATABASE_NAME: troth
    PACT_BROKER_DATABASE_USERNAME: troth
    PACT_BROKER_DATABASE_PASSWORD: ${DATABASE_PASSWORD:?Choose a password for PostgreSQL}
    PACT_BROKER_BASIC_AUTH_USERNAME: admin
    PACT_BROKER_BASIC_AUTH_PASSWORD: ${ADMIN_PASSWORD:?Choose a password for the admin}

services:
  troth-1:
    <<: *replica
    ports: ['127.0.0.1:9292:9292']
  troth-2:
    <<: *replica
    ports: ['127.0.0.1:9293:9292']
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: troth
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?Choose a password for PostgreSQL}
    volumes: ['database:/var/lib/postgresql/data']
    healthcheck:
      # Over TCP, since the server that sets up a new database listens only on its socket.
      test: ['CMD', 'pg_isready', '--host', '127.0.0.1', '--username', 'troth']
      interval: 2s
      retries: 30

volumes:
  database:
