# kubectl create secret generic citations-gateway --from-literal=ADMIN_TOKEN=... --from-literal=DATABASE_URL=postgres://...
# kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [statefulset.yaml, services.yaml]

# Set newName to where you pushed the image.
images:
  - { name: citations-gateway, newTag: 1.0.0 }

configMapGenerator:
  - name: citations-gateway
    files: [gateway.yaml]
    # With a fixed name, a change is reloaded in place and restarts no pod.
    options: { disableNameSuffixHash: true }
