# Adds what is new on the volume `senc-charts` to the store each hour.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: senc-compile
spec:
  schedule: "15 * * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      # Exit status 1 means that a cell was refused, and it would be again.
      backoffLimit: 0
      template:
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
          containers:
            - name: compile
              image: registry.example.org/senc:0.1.1
              args: [compile, /charts]
              envFrom:
                - configMapRef:
                    name: senc
                - secretRef:
                    name: senc-writer
              resources:
                requests:
                  cpu: "2"
                  memory: 2Gi
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities:
                  drop: [ALL]
              volumeMounts:
                # Zips within zips are unpacked here.
                - name: data
                  mountPath: /data
                - name: charts
                  mountPath: /charts
                  readOnly: true
          volumes:
            - name: data
              emptyDir: {}
            - name: charts
              persistentVolumeClaim:
                claimName: senc-charts
