# ADMIN_TOKEN=... POSTGRES_PASSWORD=... docker compose -f deploy/compose/compose.yaml up --build
name: citations

services:
  gateway:
    build: ../..
    command: [serve, --config, /etc/citations/gateway.yaml]
    environment:
      ADMIN_TOKEN: ${ADMIN_TOKEN:?Set ADMIN_TOKEN}
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: http://collector:4317
    ports: ["127.0.0.1:8080:8080", "127.0.0.1:8081:8081"]
    # The folder, because an editor replaces the file, and a mount of the file would keep showing the old one.
    volumes: [".:/etc/citations:ro", "journal:/data"]
    # shutdown.drain and shutdown.flush, and some to spare.
    stop_grace_period: 630s
    restart: unless-stopped
    depends_on: [postgres, collector]

  postgres:
    image: postgres:17
    environment:
      POSTGRES_DB: citations
      POSTGRES_USER: citations
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes: ["postgres:/var/lib/postgresql/data"]

  collector:
    image: otel/opentelemetry-collector:0.135.0
    volumes: ["./collector.yaml:/etc/otelcol/config.yaml:ro"]

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["../prometheus:/etc/prometheus:ro"]
    secrets: [admin_token]

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ../grafana/datasource.yaml:/etc/grafana/provisioning/datasources/prometheus.yaml:ro
      - ../grafana/provider.yaml:/etc/grafana/provisioning/dashboards/citations.yaml:ro
      - ../grafana/dashboard.json:/etc/grafana/dashboards/citations.json:ro

secrets:
  admin_token: { environment: ADMIN_TOKEN }

volumes:
  journal:
  postgres:
