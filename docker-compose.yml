# Three NATS nodes, two gateways, and any number of solvers. See docs/operations.md.
# It needs NATS_PASSWORD, of letters and digits, in the environment or in .env.

x-nats: &nats
  image: nats:2.15.3-alpine
  command: ["--config", "/etc/nats/tolchain.conf"]
  restart: unless-stopped
  networks: [broker]
  healthcheck:
    test: ["CMD", "wget", "-q", "-O", "/dev/null", "http://127.0.0.1:8222/healthz?js-enabled-only=true"]
    interval: 5s
    timeout: 3s
    retries: 12

x-nats-environment: &nats-environment
  # The inner quotes keep NATS from reading the password as a number.
  NATS_PASSWORD: '"${NATS_PASSWORD:?set NATS_PASSWORD to a long secret of letters and digits}"'
  NATS_LISTEN: 0.0.0.0:4222
  NATS_CLUSTER: 0.0.0.0:6222
  NATS_MONITOR: 127.0.0.1:8222
  NATS_STORE: /data
  NATS_ROUTE_1: nats-route://route:${NATS_PASSWORD}@nats1:6222
  NATS_ROUTE_2: nats-route://route:${NATS_PASSWORD}@nats2:6222
  NATS_ROUTE_3: nats-route://route:${NATS_PASSWORD}@nats3:6222

x-tolchain: &tolchain
  build:
    context: .
    dockerfile: deploy/Dockerfile
    args: {COMMIT: "${COMMIT:-}"} # for `tolchain version`
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    nats1: {condition: service_healthy}
    nats2: {condition: service_healthy}
    nats3: {condition: service_healthy}

x-tolchain-environment: &tolchain-environment
  TOLCHAIN_NATS: nats://nats1:4222,nats://nats2:4222,nats://nats3:4222
  TOLCHAIN_NATS_USER: tolchain
  TOLCHAIN_NATS_PASSWORD: ${NATS_PASSWORD}
  TOLCHAIN_REPLICAS: "3"
  TOLCHAIN_LISTEN: 0.0.0.0:8080
  TOLCHAIN_DATA: /data
  TOLCHAIN_LOG_FORMAT: json

x-gateway-environment: &gateway-environment
  <<: *tolchain-environment
  TOLCHAIN_ROLES: commands,gateway
  TOLCHAIN_URL: ${TOLCHAIN_URL:-}
  TOLCHAIN_ADMIN_TOKEN: ${TOLCHAIN_ADMIN_TOKEN:-}
  # Single sign-on is off while these are empty. See docs/sign-on.md.
  TOLCHAIN_OIDC_ISSUER: ${TOLCHAIN_OIDC_ISSUER:-}
  TOLCHAIN_OIDC_CLIENT_ID: ${TOLCHAIN_OIDC_CLIENT_ID:-}
  TOLCHAIN_OIDC_CLIENT_SECRET: ${TOLCHAIN_OIDC_CLIENT_SECRET:-}
  TOLCHAIN_OIDC_LABEL: ${TOLCHAIN_OIDC_LABEL:-}
  TOLCHAIN_OIDC_SCOPES: ${TOLCHAIN_OIDC_SCOPES:-}
  TOLCHAIN_OIDC_NAME_CLAIM: ${TOLCHAIN_OIDC_NAME_CLAIM:-}
  TOLCHAIN_OIDC_GROUPS_CLAIM: ${TOLCHAIN_OIDC_GROUPS_CLAIM:-}
  TOLCHAIN_OIDC_GROUPS: ${TOLCHAIN_OIDC_GROUPS:-}
  TOLCHAIN_OIDC_ADMIN_GROUP: ${TOLCHAIN_OIDC_ADMIN_GROUP:-}
  TOLCHAIN_OIDC_ROLES: ${TOLCHAIN_OIDC_ROLES:-}
  TOLCHAIN_OIDC_SESSION_LIFE: ${TOLCHAIN_OIDC_SESSION_LIFE:-}
  TOLCHAIN_OIDC_GROUPS_LIFE: ${TOLCHAIN_OIDC_GROUPS_LIFE:-}

services:
  nats1:
    <<: *nats
    environment: {<<: *nats-environment, NATS_NAME: nats1}
    volumes: ["./deploy/nats.conf:/etc/nats/tolchain.conf:ro", "nats1:/data"]
  nats2:
    <<: *nats
    environment: {<<: *nats-environment, NATS_NAME: nats2}
    volumes: ["./deploy/nats.conf:/etc/nats/tolchain.conf:ro", "nats2:/data"]
  nats3:
    <<: *nats
    environment: {<<: *nats-environment, NATS_NAME: nats3}
    volumes: ["./deploy/nats.conf:/etc/nats/tolchain.conf:ro", "nats3:/data"]
  gateway1:
    <<: *tolchain
    environment: *gateway-environment
    networks: [broker, default]
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["gateway1:/data"]
  gateway2:
    <<: *tolchain
    environment: *gateway-environment
    networks: [broker, default]
    ports: ["127.0.0.1:8081:8080"]
    volumes: ["gateway2:/data"]
  solver:
    <<: *tolchain
    environment: {<<: *tolchain-environment, TOLCHAIN_ROLES: solver}
    networks: [broker]
    deploy:
      replicas: ${SOLVERS:-2}

networks:
  broker: {internal: true}

volumes: {nats1: {}, nats2: {}, nats3: {}, gateway1: {}, gateway2: {}}
