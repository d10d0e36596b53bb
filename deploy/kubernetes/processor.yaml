# Three processors. When you change their number, change --processor in gateway.yaml first.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: processor
spec:
  serviceName: processors
  replicas: 3
  podManagementPolicy: Parallel
  # An upgrade lets each processor's beds settle before it takes the next one away.
  minReadySeconds: 30
  selector:
    matchLabels: {app: oxiward-processor}
  template:
    metadata:
      labels: {app: oxiward-processor}
    spec:
      automountServiceAccountToken: false
      # Services' variables would otherwise sit beside the OXIWARD_ ones that set options.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: oxiward-processor}
      containers:
        - name: processor
          image: oxiward-server:0.1.0
          command:
            - oxiward-processor
            - --name=$(POD_NAME)
            - --listen=0.0.0.0:7400
            - --metrics=0.0.0.0:9400
            - --certs=/secret/certs
            - --state-dir=/data/state
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - name: OXIWARD_DATABASE
              valueFrom:
                secretKeyRef: {name: database, key: url}
          ports:
            - {name: grpc, containerPort: 7400}
            - {name: metrics, containerPort: 9400}
          # There is no CPU limit, because throttling would delay alarms.
          resources:
            requests: {cpu: "1", memory: 512Mi}
            limits: {memory: 2Gi}
          startupProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 5
            timeoutSeconds: 3
          # It stays ready without the database, since alarms do not need one.
          readinessProbe:
            httpGet: {path: /readyz, port: metrics}
            periodSeconds: 2
            timeoutSeconds: 2
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: certs, mountPath: /secret/certs, readOnly: true}
            - {name: data, mountPath: /data}
      volumes:
        - name: certs
          secret: {secretName: processor-certs, defaultMode: 0440}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 5Gi}
---
# Gives each processor a name of its own, for the gateway.
apiVersion: v1
kind: Service
metadata:
  name: processors
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: oxiward-processor}
  ports:
    - {name: grpc, port: 7400, targetPort: grpc}
    - {name: metrics, port: 9400, targetPort: metrics}
---
# The one address that edges are given.
apiVersion: v1
kind: Service
metadata:
  name: ingest
spec:
  type: LoadBalancer
  selector: {app: oxiward-processor}
  ports:
    - {name: grpc, port: 7400, targetPort: grpc}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: processor
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: oxiward-processor}
