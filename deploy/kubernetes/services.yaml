apiVersion: v1
kind: Service
metadata:
  name: citations-gateway
spec:
  selector: { app.kubernetes.io/name: citations-gateway }
  ports:
    - { name: proxy, port: 80, targetPort: proxy }
---
apiVersion: v1
kind: Service
metadata:
  name: citations-gateway-admin
spec:
  clusterIP: None
  # A draining pod is still scraped.
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/name: citations-gateway }
  ports:
    - { name: admin, port: 8081, targetPort: admin }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: citations-gateway
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: citations-gateway }
