apiVersion: 1
providers:
  - name: Oxiward
    type: file
    options:
      path: /etc/grafana/dashboards
