# A simulated ward on one machine, with certificates and random passwords. See docs/install.md.
#   docker compose up --build --detach
#   docker compose exec gateway oxiward-gateway user add kim --role nurse --all-units

x-server: &server
  build: {context: ., dockerfile: deploy/docker/Dockerfile, target: server}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  healthcheck:
    test: [CMD, curl, --fail, --silent, "http://localhost:9400/readyz"]
    interval: 5s
  # Nothing else is waited for: each program copes with the others' absence.
  depends_on:
    setup: {condition: service_completed_successfully}

x-environment: &environment
  OXIWARD_CERTS: /data/certs
  OXIWARD_STATE_DIR: /data/state
  OXIWARD_METRICS: 0.0.0.0:9400

x-processor: &processor
  <<: *server
  environment:
    <<: *environment
    OXIWARD_DATABASE: postgresql://oxiward@postgres/oxiward
    PGPASSFILE: /data/pgpass

x-bed: &bed
  <<: *server
  build: {context: ., dockerfile: deploy/docker/Dockerfile, target: edge}
  environment: *environment

services:
  setup:
    build: {context: ., dockerfile: deploy/docker/Dockerfile, target: server}
    user: root
    network_mode: none
    command: [sh, /setup, /site, "10001:10001"]
    volumes:
      - ./deploy/docker/setup:/setup:ro
      - ca:/site/ca
      - postgres-password:/site/postgres
      - grafana-password:/site/grafana
      - processor-1:/site/processor-1
      - processor-2:/site/processor-2
      - gateway:/site/gateway
      - bed-1:/site/bed-1
      - bed-2:/site/bed-2
      - bed-3:/site/bed-3
      - bed-4:/site/bed-4

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: oxiward
      POSTGRES_DB: oxiward
      POSTGRES_PASSWORD_FILE: /secret/password
    volumes:
      - postgres:/var/lib/postgresql/data
      - postgres-password:/secret:ro
    depends_on:
      setup: {condition: service_completed_successfully}

  processor-1:
    <<: *processor
    command: oxiward-processor --name processor-1 --listen 0.0.0.0:7400
    volumes: ["processor-1:/data"]

  processor-2:
    <<: *processor
    command: oxiward-processor --name processor-2 --listen 0.0.0.0:7400
    volumes: ["processor-2:/data"]

  gateway:
    <<: *server
    environment: *environment
    command: oxiward-gateway --listen 0.0.0.0:8443 --processor processor-1:7400,processor-2:7400
    volumes: ["gateway:/data"]
    ports: ["127.0.0.1:8443:8443"]

  bed-1:
    <<: *bed
    command: >
      oxiward-edge --bed demo/1 --simulate steady --seed 1
      --processor processor-1:7400,processor-2:7400
    volumes: ["bed-1:/data"]

  bed-2:
    <<: *bed
    command: >
      oxiward-edge --bed demo/2 --simulate desaturation --seed 2
      --processor processor-2:7400,processor-1:7400
    volumes: ["bed-2:/data"]

  bed-3:
    <<: *bed
    command: >
      oxiward-edge --bed demo/3 --simulate probe-off --seed 3
      --processor processor-1:7400,processor-2:7400
    volumes: ["bed-3:/data"]

  bed-4:
    <<: *bed
    command: >
      oxiward-edge --bed demo/4 --simulate motion --seed 4
      --processor processor-2:7400,processor-1:7400
    volumes: ["bed-4:/data"]

  prometheus:
    image: prom/prometheus:v2.42.0
    restart: unless-stopped
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --web.listen-address=0.0.0.0:9090
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    image: grafana/grafana:11.1.0
    restart: unless-stopped
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /secret/password
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
    volumes:
      - ./deploy/grafana/datasource.yml:/etc/grafana/provisioning/datasources/oxiward.yml:ro
      - ./deploy/grafana/provider.yml:/etc/grafana/provisioning/dashboards/oxiward.yml:ro
      - ./deploy/grafana/dashboard.json:/etc/grafana/dashboards/oxiward.json:ro
      - grafana:/var/lib/grafana
      - grafana-password:/secret:ro
    ports: ["127.0.0.1:3000:3000"]
    depends_on:
      setup: {condition: service_completed_successfully}

volumes:
  ca:
  postgres:
  postgres-password:
  processor-1:
  processor-2:
  gateway:
  bed-1:
  bed-2:
  bed-3:
  bed-4:
  prometheus:
  grafana:
  grafana-password:
