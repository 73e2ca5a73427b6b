# Fields for every pod of a submission, here for a private registry and a pool of nodes kept for simulations:
#   firemesh submit case.fds --pod-spec pod-spec.yaml
imagePullSecrets:
  - name: registry-login
nodeSelector:
  pool: simulations
tolerations:
  - key: pool
    value: simulations
    effect: NoSchedule
# Seconds in which to save a checkpoint after SIGTERM.
terminationGracePeriodSeconds: 300
