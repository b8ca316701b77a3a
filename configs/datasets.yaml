# The public datasets that have built-in recipes. `folder` lies under --data. A dataset in `core` is built when none is
# named, and the folder's name stands for all of these; one in `extra` is built only when it is named.
- folder: KuHar
  core: [KuHar]
  title: KU-HAR
  licence: CC BY 4.0
  citation: >-
    A.-A. Nahid, N. Sikder and I. Rafi, "KU-HAR: An open dataset for human activity recognition", Mendeley Data, 2021
  url: https://data.mendeley.com/public-files/datasets/45f952y38r/files/d3126562-b795-4eba-8559-310a25859cc7/file_downloaded

- folder: MotionSense
  core: [MotionSense]
  title: MotionSense
  licence: ODbL
  citation: >-
    M. Malekzadeh, R. G. Clegg, A. Cavallaro and H. Haddadi, "Mobile sensor data anonymization", IoTDI, 2019
  url: https://github.com/mmalekzadeh/motion-sense/raw/master/data/A_DeviceMotion_data.zip

- folder: RealWorld
  core: [RealWorld_thigh, RealWorld_waist]
  extra: [RealWorld_upperarm]
  title: RealWorld HAR
  licence: none stated
  citation: >-
    T. Sztyler and H. Stuckenschmidt, "On-body localization of wearable devices: An investigation of position-aware
    activity recognition", PerCom, 2016
  url: http://wifo5-14.informatik.uni-mannheim.de/sensor/dataset/realworld2016/realworld2016_dataset.zip

- folder: UCI
  core: [UCI]
  title: Smartphone-Based Recognition of Human Activities and Postural Transitions
  licence: CC BY 4.0
  citation: >-
    J.-L. Reyes-Ortiz, L. Oneto, A. Samà, X. Parra and D. Anguita, "Transition-aware human activity recognition using
    smartphones", Neurocomputing 171, 2016
  url: https://archive.ics.uci.edu/static/public/341/smartphone+based+recognition+of+human+activities+and+postural+transitions.zip

- folder: WISDM
  core: [WISDM]
  title: WISDM Smartphone and Smartwatch Activity and Biometrics Dataset
  licence: CC BY 4.0
  citation: >-
    G. M. Weiss, K. Yoneda and T. Hayajneh, "Smartphone and smartwatch-based biometrics using activities of daily
    living", IEEE Access 7, 2019
  url: https://archive.ics.uci.edu/static/public/507/wisdm+smartphone+and+smartwatch+activity+and+biometrics+dataset.zip
