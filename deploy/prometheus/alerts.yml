# docs/bad-days.md says what to do about each of these.
groups:
  - name: citations-gateway
    rules:
      - alert: CitationsGatewayDown
        expr: up{job="citations-gateway"} == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.instance }} cannot be scraped." }

      - alert: CitationsJournalFailing
        expr: citations_journal_failing == 1
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.instance }} cannot write its journal, and holds records in memory." }

      - alert: CitationsJournalDamaged
        expr: citations_journal_damaged > 0
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} has rebuilt a damaged journal, and keeps the old file." }

      - alert: CitationsRecordsLost
        expr: increase(citations_journal_dropped_total[10m]) > 0 or increase(citations_sink_dropped_total[10m]) > 0
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.instance }} has dropped records." }

      - alert: CitationsUpstreamFailing
        expr: sum by (route) (rate(citations_upstream_failures_total[5m])) / sum by (route) (rate(citations_exchanges_total[5m])) > 0.2
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "More than a fifth of the exchanges on {{ $labels.route }} fail." }

      - alert: CitationsRequestsRefused
        expr: sum by (route, code) (rate(citations_errors_total{code=~"too_many_streams|memory_cap|request_too_large"}[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations: { summary: "The gateway refuses requests on {{ $labels.route }}: {{ $labels.code }}." }

      - alert: CitationsSinkBehind
        expr: citations_sink_age_seconds > 600
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "Sink {{ $labels.sink }} is more than ten minutes behind." }

      - alert: CitationsRecordsSetAside
        expr: citations_sink_set_aside > 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "Sink {{ $labels.sink }} has refused records." }

      - alert: CitationsConfigRejected
        expr: citations_config_rejected == 1
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} runs on an old configuration, and would not start with the new one." }

      - alert: CitationsResponsesUnread
        expr: sum by (route, reason) (rate(citations_unread_total{reason=~"fault|memory_cap|too_large|request_too_large|unknown_encoding"}[10m])) > 0
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "Responses on {{ $labels.route }} pass unread: {{ $labels.reason }}." }

      - alert: CitationsOftenWrong
        expr: >
          sum by (route) (increase(citations_records_total{verdict=~"mismatch|out_of_range|unknown_source"}[30m]))
          / (sum by (route) (increase(citations_records_total{verdict!="consulted"}[30m])) > 50) > 0.05
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "More than 5% of the citations on {{ $labels.route }} are wrong." }

      - alert: CitationsOftenUnsupported
        expr: >
          sum by (route) (increase(citations_support_total{support="unsupported"}[30m]))
          / (sum by (route) (increase(citations_support_total[30m])) > 50) > 0.15
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "More than 15% of the claims on {{ $labels.route }} are not supported by the passage that they cite." }

      - alert: CitationsJudgeFailing
        expr: >
          sum by (route) (rate(citations_judge_questions_total{outcome!~"answered|cached"}[10m]))
          / sum by (route) (rate(citations_judge_questions_total[10m])) > 0.2
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "The judge of {{ $labels.route }} leaves more than a fifth of its questions unanswered." }
