# Replicas over an S3 store. They only read, so give them credentials that cannot write.
apiVersion: v1
kind: ConfigMap
metadata:
  name: senc
data:
  SENC_STORE: s3://charts/store
  SENC_PUBLIC_URL: https://example.org/charts
  AWS_REGION: eu-central-1
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: senc
spec:
  replicas: 2
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: senc
  template:
    metadata:
      labels:
        app.kubernetes.io/name: senc
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      automountServiceAccountToken: false
      # The service's own variables would be named SENC_*, like the options.
      enableServiceLinks: false
      # The shutdown delay, and then 20 s for the last requests.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: senc
          image: registry.example.org/senc:0.1.1
          args: [serve, --shutdown-delay=5, --memory=512, --threads=2]
          envFrom:
            - configMapRef:
                name: senc
            - secretRef:
                name: senc-reader
          ports:
            - name: http
              containerPort: 8080
          startupProbe:
            httpGet:
              path: /healthz
              port: http
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            timeoutSeconds: 5
          readinessProbe:
            httpGet:
              path: /readyz
              port: http
            periodSeconds: 2
          resources:
            requests:
              cpu: "2"
              memory: 1Gi
            limits:
              memory: 1Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: data
              mountPath: /data
      volumes:
        - name: data
          emptyDir:
            sizeLimit: 2Gi
---
apiVersion: v1
kind: Service
metadata:
  name: senc
spec:
  selector:
    app.kubernetes.io/name: senc
  ports:
    - name: http
      port: 80
      targetPort: http
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: senc
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: senc
