about: Manifests whose names start with opensearch but which hold no role or mapping.
args: ["--dialect", "opensearch"]
refusedWith: ["roles or role mappings"]
input:
  opensearch.cluster.yaml: |
    apiVersion: opensearch.opster.io/v1
    kind: OpenSearchCluster
    metadata:
      name: search
    spec:
      general:
        serviceName: search
        version: 3.1.0
      nodePools:
        - component: nodes
          replicas: 3
          roles: [cluster_manager, data]
  opensearch.service.yaml: |
    apiVersion: v1
    kind: Service
    metadata:
      name: search
    spec:
      ports:
        - port: 9200
