# Each alert fires for the series that should, and not for its neighbour.
rule_files: [../../deploy/prometheus/alerts.yml]
tests:
  - interval: 1m
    input_series:
      - { series: 'up{job="citations-gateway", instance="a"}', values: 0+0x60 }
      - { series: 'up{job="citations-gateway", instance="b"}', values: 1+0x60 }
    alert_rule_test:
      - alertname: CitationsGatewayDown
        eval_time: 50m
        exp_alerts:
          - exp_labels: { severity: critical, job: citations-gateway, instance: a }
            exp_annotations: { summary: "a cannot be scraped." }
  - interval: 1m
    input_series:
      - { series: 'citations_journal_failing{instance="a"}', values: 1+0x60 }
      - { series: 'citations_journal_failing{instance="b"}', values: 0+0x60 }
    alert_rule_test:
      - alertname: CitationsJournalFailing
        eval_time: 50m
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations: { summary: "a cannot write its journal, and holds records in memory." }
  - interval: 1m
    input_series:
      - { series: 'citations_journal_damaged{instance="a"}', values: 1+0x60 }
      - { series: 'citations_journal_damaged{instance="b"}', values: 0+0x60 }
    alert_rule_test:
      - alertname: CitationsJournalDamaged
        eval_time: 50m
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations: { summary: "a has rebuilt a damaged journal, and keeps the old file." }
  - interval: 1m
    input_series:
      - { series: 'citations_sink_dropped_total{instance="a"}', values: 0+60x60 }
      - { series: 'citations_journal_dropped_total{instance="b"}', values: 5+0x60 }
    alert_rule_test:
      - alertname: CitationsRecordsLost
        eval_time: 50m
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations: { summary: "a has dropped records." }
  - interval: 1m
    input_series:
      - { series: 'citations_exchanges_total{route="a", outcome="upstream_failed"}', values: 0+60x60 }
      - { series: 'citations_upstream_failures_total{route="a"}', values: 0+60x60 }
      # A caller with a wrong key.
      - { series: 'citations_exchanges_total{route="b", outcome="upstream_failed"}', values: 0+60x60 }
      - { series: 'citations_upstream_failures_total{route="b"}', values: 0+1x60 }
    alert_rule_test:
      - alertname: CitationsUpstreamFailing
        eval_time: 50m
        exp_alerts:
          - exp_labels: { severity: critical, route: a }
            exp_annotations: { summary: "More than a fifth of the exchanges on a fail." }
  - interval: 1m
    input_series:
      - { series: 'citations_errors_total{route="a", code="too_many_streams"}', values: 0+60x60 }
      - { series: 'citations_errors_total{route="a", code="bad_path"}', values: 0+60x60 }
    alert_rule_test:
      - alertname: CitationsRequestsRefused
        eval_time: 50m
        exp_alerts:
          - exp_labels: { severity: warning, route: a, code: too_many_streams }
            exp_annotations: { summary: "The gateway refuses requests on a: too_many_streams." }
  - interval: 1m
    input_series:
      - { series: 'citations_sink_age_seconds{sink="a"}', values: 0+60x60 }
      - { series: 'citations_sink_age_seconds{sink="b"}', values: 30+0x60 }
    alert_rule_test:
      - alertname: CitationsSinkBehind
        eval_time: 50m
        exp_alerts:
          - exp_labels: { severity: warning, sink: a }
            exp_annotations: { summary: "Sink a is more than ten minutes behind." }
  - interval: 1m
    input_series:
      - { series: 'citations_sink_set_aside{sink="a"}', values: 1+0x60 }
      - { series: 'citations_sink_set_aside{sink="b"}', values: 0+0x60 }
    alert_rule_test:
      - alertname: CitationsRecordsSetAside
        eval_time: 50m
        exp_alerts:
          - exp_labels: { severity: warning, sink: a }
            exp_annotations: { summary: "Sink a has refused records." }
  - interval: 1m
    input_series:
      - { series: 'citations_config_rejected{instance="a"}', values: 1+0x60 }
      - { series: 'citations_config_rejected{instance="b"}', values: 0+0x60 }
    alert_rule_test:
      - alertname: CitationsConfigRejected
        eval_time: 50m
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations: { summary: "a runs on an old configuration, and would not start with the new one." }
  - interval: 1m
    input_series:
      - { series: 'citations_unread_total{route="a", reason="fault"}', values: 0+60x60 }
      - { series: 'citations_unread_total{route="a", reason="unknown_event"}', values: 0+60x60 }
    alert_rule_test:
      - alertname: CitationsResponsesUnread
        eval_time: 50m
        exp_alerts:
          - exp_labels: { severity: warning, route: a, reason: fault }
            exp_annotations: { summary: "Responses on a pass unread: fault." }
  - interval: 1m
    input_series:
      - { series: 'citations_records_total{route="a", verdict="mismatch"}', values: 0+60x60 }
      - { series: 'citations_records_total{route="b", verdict="mismatch"}', values: 0+1x60 }
    alert_rule_test:
      - alertname: CitationsOftenWrong
        eval_time: 50m
        exp_alerts:
          - exp_labels: { severity: warning, route: a }
            exp_annotations: { summary: "More than 5% of the citations on a are wrong." }
  - interval: 1m
    input_series:
      - { series: 'citations_support_total{route="a", support="unsupported"}', values: 0+20x60 }
      - { series: 'citations_support_total{route="a", support="matches"}', values: 0+60x60 }
      - { series: 'citations_support_total{route="b", support="unsupported"}', values: 0+5x60 }
      - { series: 'citations_support_total{route="b", support="unsure"}', values: 0+60x60 }
      - { series: 'citations_judge_questions_total{route="a", outcome="cached"}', values: 0+60x60 }
      - { series: 'citations_judge_questions_total{route="b", outcome="timeout"}', values: 0+60x60 }
    alert_rule_test:
      - alertname: CitationsOftenUnsupported
        eval_time: 50m
        exp_alerts:
          - exp_labels: { severity: warning, route: a }
            exp_annotations: { summary: "More than 15% of the claims on a are not supported by the passage that they cite." }
      - alertname: CitationsJudgeFailing
        eval_time: 50m
        exp_alerts:
          - exp_labels: { severity: warning, route: b }
            exp_annotations: { summary: "The judge of b leaves more than a fifth of its questions unanswered." }
