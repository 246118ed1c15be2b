apiVersion: 1
providers:
  - { name: citations, type: file, options: { path: /etc/grafana/dashboards } }
