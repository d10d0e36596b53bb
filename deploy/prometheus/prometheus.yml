# Prometheus for docker-compose.yml. Elsewhere, change the targets and keep the jobs' names.
global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: oxiward-processor
    static_configs:
      - targets: ["processor-1:9400", "processor-2:9400"]
  - job_name: oxiward-gateway
    static_configs:
      - targets: ["gateway:9400"]
  - job_name: oxiward-edge
    static_configs:
      - targets: ["bed-1:9400", "bed-2:9400", "bed-3:9400", "bed-4:9400"]
