# All that `firemesh submit` asks of a namespace:
#   kubectl apply --namespace fires -f role.yaml
#   kubectl create rolebinding firemesh --namespace fires --role firemesh --user NAME
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: firemesh
rules:
  - apiGroups: [batch]
    resources: [jobs]
    verbs: [create, list, deletecollection]
  - apiGroups: ['']
    resources: [persistentvolumeclaims]
    verbs: [create, list, patch, deletecollection]
  - apiGroups: ['']
    resources: [secrets, configmaps, services]
    verbs: [create, deletecollection]
  - apiGroups: ['']
    resources: [pods]
    verbs: [create, get, list, delete, deletecollection]
  - apiGroups: ['']
    resources: [pods/log]
    verbs: [get]
  - apiGroups: ['']
    resources: [pods/exec]
    verbs: [create, get]
  - apiGroups: ['']
    resources: [events]
    verbs: [list]
