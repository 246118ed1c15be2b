# A StatefulSet, because each replica needs its own journal back after a restart.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: citations-gateway
spec:
  serviceName: citations-gateway-admin
  replicas: 2
  podManagementPolicy: Parallel
  selector:
    matchLabels: { app.kubernetes.io/name: citations-gateway }
  template:
    metadata:
      labels: { app.kubernetes.io/name: citations-gateway }
    spec:
      terminationGracePeriodSeconds: 630
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: gateway
          image: citations-gateway
          args: [serve, --config, /etc/citations/gateway.yaml]
          envFrom:
            - secretRef: { name: citations-gateway }
          ports:
            - { name: proxy, containerPort: 8080 }
            - { name: admin, containerPort: 8081 }
          startupProbe:
            httpGet: { path: /healthz, port: admin }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /healthz, port: admin }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: admin }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 2
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: journal, mountPath: /data }
            - { name: config, mountPath: /etc/citations, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: config, configMap: { name: citations-gateway } }
        - { name: tmp, emptyDir: {} }
  volumeClaimTemplates:
    - metadata: { name: journal }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 10Gi }
