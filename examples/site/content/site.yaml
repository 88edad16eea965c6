title: Harbour news
