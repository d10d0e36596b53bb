# One gateway, because accounts and sessions are in its own volume.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: gateway
spec:
  serviceName: gateway
  replicas: 1
  selector:
    matchLabels: {app: oxiward-gateway}
  template:
    metadata:
      labels: {app: oxiward-gateway}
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
      containers:
        - name: gateway
          image: oxiward-server:0.1.0
          command:
            - oxiward-gateway
            - --listen=0.0.0.0:8443
            - --grpc-listen=0.0.0.0:7443
            - --metrics=0.0.0.0:9400
            - --processor=processor-0.processors:7400
            - --processor=processor-1.processors:7400
            - --processor=processor-2.processors:7400
            - --certs=/secret/certs
          env:
            # Set here so that `kubectl exec ... oxiward-gateway user add` finds it too.
            - {name: OXIWARD_STATE_DIR, value: /data/state}
          ports:
            - {name: https, containerPort: 8443}
            - {name: grpc, containerPort: 7443}
            - {name: metrics, containerPort: 9400}
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 2Gi}
          startupProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 5
            timeoutSeconds: 3
          # It stays ready without processors, since stations must then be told so.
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
          secret: {secretName: gateway-certs, defaultMode: 0440}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 1Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: gateway
spec:
  type: LoadBalancer
  # Logins are throttled by the client's address, which this preserves.
  externalTrafficPolicy: Local
  selector: {app: oxiward-gateway}
  ports:
    - {name: https, port: 443, targetPort: https}
    - {name: grpc, port: 7443, targetPort: grpc}
