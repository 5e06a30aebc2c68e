# Draws an export in eight shards onto the volume `senc-exports`, which many pods must be able to
# write. Pinning the version and the date makes all shards draw the same charts.
apiVersion: batch/v1
kind: Job
metadata:
  name: senc-export
spec:
  completionMode: Indexed
  completions: 8
  parallelism: 4
  backoffLimitPerIndex: 2
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 65532
      containers:
        - name: export
          image: registry.example.org/senc:0.1.1
          args:
            - export
            - --version=1
            - --date=2026-01-01
            - --zoom=8-16
            - --format=png
            - --shard=$(SHARD)/8
            - --out=/exports/shard-$(SHARD).pmtiles
          env:
            - name: SHARD
              valueFrom:
                fieldRef:
                  fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
          envFrom:
            - configMapRef:
                name: senc
            - secretRef:
                name: senc-reader
          resources:
            requests:
              cpu: "2"
              memory: 1Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: data
              mountPath: /data
            - name: exports
              mountPath: /exports
      volumes:
        - name: data
          emptyDir: {}
        - name: exports
          persistentVolumeClaim:
            claimName: senc-exports
