# The public datasets that have built-in recipes. `folder` lies under --data. A dataset in `core` is built when none is
# named, and the folder's name stands for all of these; one in `extra` is built only when it is named.
# `sha256` is what other public projects state for the file at `url`. The publishers state none, so a mismatch only warns.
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
  sha256: bc632abddbb1e92db31daa7b740710bc8f756f90febe385e6f1dc32ff8d92285 # at commit 2a0c7275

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
  sha256: 4ac4ae064227c07045a99551876b54d204837e995e298b6488559e209b3deb09

- folder: WISDM
  core: [WISDM]
  title: WISDM Smartphone and Smartwatch Activity and Biometrics Dataset
  licence: CC BY 4.0
  citation: >-
    G. M. Weiss, K. Yoneda and T. Hayajneh, "Smartphone and smartwatch-based biometrics using activities of daily
    living", IEEE Access 7, 2019
  url: https://archive.ics.uci.edu/static/public/507/wisdm+smartphone+and+smartwatch+activity+and+biometrics+dataset.zip
  sha256: 6e0147f181d8f5275918db65eeb9dc842a0185d37cb6b2f30cbf74ee6e205469
- folder: DSADS
  extra: [DSADS]
  title: Daily and Sports Activities
  licence: CC BY 4.0 (unconfirmed)
  citation: >-
    B. Barshan and K. Altun, "Daily and Sports Activities", UCI Machine Learning Repository, 2010, doi:10.24432/C5C59F
  url: https://archive.ics.uci.edu/static/public/256/daily+and+sports+activities.zip
- folder: HARTH
  extra: [HARTH]
  title: Human Activity Recognition Trondheim
  licence: CC BY 4.0 (unconfirmed)
  citation: >-
    A. Logacjov, K. Bach, A. Kongsvold, H. B. Bårdstu and P. J. Mork, "HARTH: A human activity recognition dataset for
    machine learning", Sensors 21, 2021
  url: https://archive.ics.uci.edu/static/public/779/harth.zip
  sha256: 2ab54d6b11467ddbe998dfb60355f9f1ae181b0af7a89e7c78bb7af2cf16b64a
- folder: HHAR
  extra: [HHAR]
  title: Heterogeneity Activity Recognition
  licence: CC BY 4.0 (unconfirmed)
  citation: >-
    A. Stisen and others, "Smart devices are different: Assessing and mitigating mobile sensing heterogeneities for activity
    recognition", SenSys, 2015; data at doi:10.24432/C5689X
  url: https://archive.ics.uci.edu/static/public/344/heterogeneity+activity+recognition.zip
- folder: MHEALTH
  extra: [MHEALTH]
  title: MHEALTH
  licence: CC BY 4.0 (unconfirmed)
  citation: >-
    O. Banos and others, "mHealthDroid: A novel framework for agile development of mobile health applications", IWAAL, 2014
  url: https://archive.ics.uci.edu/static/public/319/mhealth+dataset.zip
  sha256: 16ad0ce709f3f00df18f348610d15bce0884b79e2143f57f446493673f02b8e0
- folder: PAMAP2
  extra: [PAMAP2]
  title: PAMAP2 Physical Activity Monitoring
  licence: CC BY 4.0 (unconfirmed)
  citation: >-
    A. Reiss and D. Stricker, "Introducing a new benchmarked dataset for activity monitoring", ISWC, 2012
  url: https://archive.ics.uci.edu/static/public/231/pamap2+physical+activity+monitoring.zip
  sha256: 76b3580bd5a804121f507717cb498c66a312ef5c774f4a78ac470e6558add352
- folder: RealLifeHAR
  extra: [RealLifeHAR, RealLifeHAR_accel_gps, RealLifeHAR_no_gyro]
  title: Real-life HAR
  licence: none stated
  citation: >-
    D. Garcia-Gonzalez, D. Rivero, E. Fernandez-Blanco and M. R. Luaces, "A public domain dataset for real-life human
    activity recognition using smartphone sensors", Sensors 20, 2020
  url: https://lbd.udc.es/research/real-life-HAR-dataset/data_raw.zip
- folder: Shoaib
  extra: [Shoaib, Shoaib_pocket]
  title: Sensors Activity Recognition
  licence: none stated
  citation: >-
    M. Shoaib, S. Bosch, O. D. Incel, H. Scholten and P. J. M. Havinga, "Fusion of smartphone motion sensors for physical
    activity recognition", Sensors 14, 2014
  url: https://www.utwente.nl/en/eemcs/ps/dataset-folder/sensors-activity-recognition-dataset-shoaib.rar
- folder: UMAFall
  extra: [UMAFall]
  title: UMAFall
  licence: CC BY 4.0 (unconfirmed)
  citation: >-
    E. Casilari, J. A. Santoyo-Ramón and J. M. Cano-García, "UMAFall: Fall detection dataset", figshare, 2017,
    doi:10.6084/m9.figshare.4214283
  url: https://ndownloader.figshare.com/files/43076140 # the corrected archive
- folder: USC-HAD
  extra: [USC-HAD]
  title: USC Human Activity Dataset
  licence: none stated
  citation: >-
    M. Zhang and A. A. Sawchuk, "USC-HAD: A daily activity dataset for ubiquitous activity recognition using wearable
    sensors", UbiComp, 2012
  url: https://sipi.usc.edu/had/USC-HAD.zip
- folder: UTD-MHAD
  extra: [UTD-1, UTD-2]
  title: UTD Multimodal Human Action Dataset, inertial part
  licence: none stated
  citation: >-
    C. Chen, R. Jafari and N. Kehtarnavaz, "UTD-MHAD: A multimodal dataset for human action recognition utilizing a depth
    camera and a wearable inertial sensor", ICIP, 2015
  url: https://personal.utdallas.edu/~kehtar/UTD-MAD/Inertial.zip
- folder: WHARF
  extra: [WHARF]
  title: Dataset for ADL Recognition with Wrist-worn Accelerometer
  licence: own research only
  citation: >-
    B. Bruno, F. Mastrogiovanni, A. Sgorbissa, T. Vernazza and R. Zaccaria, "Analysis of human behavior recognition
    algorithms based on acceleration data", ICRA, 2013
  url: https://archive.ics.uci.edu/static/public/283/dataset+for+adl+recognition+with+wrist+worn+accelerometer.zip
- folder: WISDM-v1
  extra: [WISDM-v1]
  title: WISDM Activity Prediction, version 1.1
  licence: cite; keep its readme
  citation: >-
    J. R. Kwapisz, G. M. Weiss and S. A. Moore, "Activity recognition using cell phone accelerometers", SensorKDD, 2010
  url: https://www.cis.fordham.edu/wisdm/includes/datasets/latest/WISDM_ar_latest.tar.gz
  sha256: e573791269aab4a629721cf04b6031b7cbf8e14261cd2bc86e65887a2bc592d7
