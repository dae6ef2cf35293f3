# Two instances of `rolecast serve`. docs/guides/deploy-the-gateway.md says how to build the image and the ConfigMap.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: search-gateway
spec:
  replicas: 2
  selector:
    matchLabels: { app: search-gateway }
  template:
    metadata:
      labels: { app: search-gateway }
    spec:
      containers:
        - name: rolecast
          image: your-registry/rolecast
          args:
            - serve
            - /policy
            - --upstream=https://search-cluster:9200
            - --user=gateway
            - --ca=/secrets/cluster-ca.pem
            - --listen=0.0.0.0:8443
            - --tls-cert=/secrets/tls.crt
            - --tls-key=/secrets/tls.key
            - --jwks=https://login.example.com/.well-known/jwks.json
            - --issuer=https://login.example.com
            - --audience=search
            - --secret-file=/secrets/scroll-secrets
            - --audit-log=-
            # The admin port has no login. The Service leaves it out; close it to other pods with a NetworkPolicy.
            - --admin=0.0.0.0:9090
          env:
            - name: ROLECAST_PASSWORD
              valueFrom:
                secretKeyRef: { name: search-gateway, key: cluster-password }
          livenessProbe:
            httpGet: { path: /healthz, port: 9090 }
          readinessProbe:
            httpGet: { path: /readyz, port: 9090 }
          resources:
            requests: { cpu: 500m, memory: 256Mi }
          securityContext: { runAsNonRoot: true, runAsUser: 1000, readOnlyRootFilesystem: true }
          volumeMounts:
            - { name: policy, mountPath: /policy, readOnly: true }
            - { name: secrets, mountPath: /secrets, readOnly: true }
      volumes:
        - { name: policy, configMap: { name: search-policy } }
        - { name: secrets, secret: { secretName: search-gateway } }
---
apiVersion: v1
kind: Service
metadata:
  name: search-gateway
spec:
  selector: { app: search-gateway }
  ports:
    - { port: 9200, targetPort: 8443 }
